import leon.lang._
import leon.lang.synthesis._
import leon.collection._

object SelectionSort {
  def bag(xs: List[BigInt]): Bag[BigInt] = xs match {
    case Nil() => Bag.empty[BigInt]
    case Cons(x, rest) => bag(rest) + x
  }

  def isSorted(xs: List[BigInt]): Boolean = xs match {
    case Cons(a, rest @ Cons(b, _)) => a <= b && isSorted(rest)
    case _ => true
  }

  def allAtLeast(xs: List[BigInt], bound: BigInt): Boolean = xs match {
    case Nil() => true
    case Cons(x, rest) => x >= bound && allAtLeast(rest, bound)
  }

  def extractMinimum(first: BigInt, rest: List[BigInt]): (BigInt, List[BigInt]) = (rest match {
    case Nil() => (first, rest)
    case Cons(second, more) =>
      val (least, others) = extractMinimum(second, more)
      if (first <= least) (first, rest) else (least, first :: others)
  }) ensuring { found =>
    found._2.size == rest.size && bag(found._2) + found._1 == bag(rest) + first && allAtLeast(found._2, found._1)
  }

  def sort(xs: List[BigInt]): List[BigInt] = choose((ys: List[BigInt]) => isSorted(ys) && bag(ys) == bag(xs))
}
