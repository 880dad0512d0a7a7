import leon.lang._
import leon.lang.synthesis._
import leon.collection._

object MergeSort {
  def bag(xs: List[BigInt]): Bag[BigInt] = xs match {
    case Nil() => Bag.empty[BigInt]
    case Cons(x, rest) => bag(rest) + x
  }

  def isSorted(xs: List[BigInt]): Boolean = xs match {
    case Cons(a, rest @ Cons(b, _)) => a <= b && isSorted(rest)
    case _ => true
  }

  def halve(xs: List[BigInt]): (List[BigInt], List[BigInt]) = (xs match {
    case Nil() => (xs, xs)
    case Cons(x, rest) =>
      val (longer, shorter) = halve(rest)
      (x :: shorter, longer)
  }) ensuring { halves =>
    bag(halves._1) ++ bag(halves._2) == bag(xs) && halves._1.size + halves._2.size == xs.size &&
    halves._2.size <= halves._1.size && halves._1.size <= halves._2.size + 1
  }

  // Only halves may be merged, as `merge(List(x), sort(rest))` would be an insertion sort.
  object Merging {
    private def merge(xs: List[BigInt], ys: List[BigInt]): List[BigInt] = {
      require(isSorted(xs) && isSorted(ys))
      (xs, ys) match {
        case (Cons(x, xRest), Cons(y, yRest)) => if (x <= y) x :: merge(xRest, ys) else y :: merge(xs, yRest)
        case (Nil(), _) => ys
        case _ => xs
      }
    } ensuring (all => isSorted(all) && bag(all) == bag(xs) ++ bag(ys) && all.size == xs.size + ys.size)

    def mergeHalves(xs: List[BigInt], ys: List[BigInt]): List[BigInt] = {
      require(isSorted(xs) && isSorted(ys) && ys.size <= xs.size && xs.size <= ys.size + 1)
      merge(xs, ys)
    } ensuring (all => isSorted(all) && bag(all) == bag(xs) ++ bag(ys) && all.size == xs.size + ys.size)
  }

  def sort(xs: List[BigInt]): List[BigInt] =
    choose((ys: List[BigInt]) => isSorted(ys) && bag(ys) == bag(xs) && ys.size == xs.size)
}
