import leon.lang._
import leon.lang.synthesis._
import leon.collection._

object Compress {
  def neighboursDiffer[T](xs: List[T]): Boolean = xs match {
    case Cons(a, rest @ Cons(b, _)) => a != b && neighboursDiffer(rest)
    case _ => true
  }

  // Whether `long` is `short` with some elements repeated in place.
  def stretches[T](short: List[T], long: List[T]): Boolean = (short, long) match {
    case (Nil(), Nil()) => true
    case (Cons(a, shortRest), Cons(b, longRest)) =>
      a == b && (stretches(shortRest, longRest) || stretches(short, longRest))
    case _ => false
  }

  def compress[T](xs: List[T]): List[T] = choose((ys: List[T]) => neighboursDiffer(ys) && stretches(ys, xs))
}
