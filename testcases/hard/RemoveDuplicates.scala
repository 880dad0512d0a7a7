import leon.lang._
import leon.lang.synthesis._
import leon.collection._

object RemoveDuplicates {
  def isDistinct[T](xs: List[T]): Boolean = xs match {
    case Nil() => true
    case Cons(x, rest) => !rest.contains(x) && isDistinct(rest)
  }

  def distinct[T](xs: List[T]): List[T] = choose((ys: List[T]) => isDistinct(ys) && ys.content == xs.content)
}
