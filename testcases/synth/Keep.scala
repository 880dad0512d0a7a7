import leon.lang._
import leon.lang.synthesis._
import leon.collection._

object Keep {
  def holdsFor[T](xs: List[T], test: T => Boolean): Set[T] = xs match {
    case Nil() => Set.empty[T]
    case Cons(x, rest) => if (test(x)) holdsFor(rest, test) ++ Set(x) else holdsFor(rest, test)
  }

  def keep[T](xs: List[T], test: T => Boolean): List[T] = choose((ys: List[T]) => ys.content == holdsFor(xs, test))
}
