import leon.collection._
import leon.lang._
import leon.lang.synthesis._

/** Needs a lemma: the head of a sorted list bounds its elements. */
object InsertSorted {
  def ascending(xs: List[BigInt]): Boolean = xs match {
    case Cons(a, rest @ Cons(b, _)) => a <= b && ascending(rest)
    case _ => true
  }

  def add(xs: List[BigInt], x: BigInt): List[BigInt] = {
    require(ascending(xs))
    choose { (ys: List[BigInt]) => ascending(ys) && ys.content == xs.content + x }
  }
}
