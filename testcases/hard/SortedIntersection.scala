import leon.lang._
import leon.lang.synthesis._
import leon.collection._

object SortedIntersection {
  def increases(xs: List[BigInt]): Boolean = xs match {
    case Cons(a, rest @ Cons(b, _)) => a < b && increases(rest)
    case _ => true
  }

  def intersect(xs: List[BigInt], ys: List[BigInt]): List[BigInt] = {
    require(increases(xs) && increases(ys))
    choose((both: List[BigInt]) => increases(both) && both.content == (xs.content & ys.content))
  }
}
