import leon.collection._
import leon.lang._
import leon.lang.synthesis._

/** Symbolic examples, which are proved for all values of their variables. */
object StutterByExample {
  def stutter[T](xs: List[T]): List[T] = choose { (ys: List[T]) =>
    (xs, ys) passes {
      case Nil() => Nil()
      case Cons(a, Cons(b, Cons(c, Nil()))) => List(a, a, b, b, c, c)
    }
  }
}
