import leon.lang._
import leon.lang.synthesis._
import leon.collection._

object ExtractMinimum {
  def bag(xs: List[BigInt]): Bag[BigInt] = xs match {
    case Nil() => Bag.empty[BigInt]
    case Cons(x, rest) => bag(rest) + x
  }

  def allAtLeast(xs: List[BigInt], bound: BigInt): Boolean = xs match {
    case Nil() => true
    case Cons(x, rest) => x >= bound && allAtLeast(rest, bound)
  }

  def extractMinimum(xs: List[BigInt]): (BigInt, List[BigInt]) = {
    require(xs.nonEmpty)
    choose((least: BigInt, others: List[BigInt]) => bag(others) + least == bag(xs) && allAtLeast(others, least))
  }
}
