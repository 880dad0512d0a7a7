import leon.lang._
import leon.lang.synthesis._
import leon.collection._

object Partition {
  def bag(xs: List[BigInt]): Bag[BigInt] = xs match {
    case Nil() => Bag.empty[BigInt]
    case Cons(x, rest) => bag(rest) + x
  }

  def allBelow(xs: List[BigInt], bound: BigInt): Boolean = xs match {
    case Nil() => true
    case Cons(x, rest) => x < bound && allBelow(rest, bound)
  }

  def allAtLeast(xs: List[BigInt], bound: BigInt): Boolean = xs match {
    case Nil() => true
    case Cons(x, rest) => x >= bound && allAtLeast(rest, bound)
  }

  def partition(xs: List[BigInt], pivot: BigInt): (List[BigInt], List[BigInt]) = choose {
    (low: List[BigInt], high: List[BigInt]) =>
      allBelow(low, pivot) && allAtLeast(high, pivot) && bag(low) ++ bag(high) == bag(xs)
  }
}
