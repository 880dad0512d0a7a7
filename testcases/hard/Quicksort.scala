import leon.lang._
import leon.lang.synthesis._
import leon.collection._

object Quicksort {
  def bag(xs: List[BigInt]): Bag[BigInt] = xs match {
    case Nil() => Bag.empty[BigInt]
    case Cons(x, rest) => bag(rest) + x
  }

  def isSorted(xs: List[BigInt]): Boolean = xs match {
    case Cons(a, rest @ Cons(b, _)) => a <= b && isSorted(rest)
    case _ => true
  }

  def allBelow(xs: List[BigInt], bound: BigInt): Boolean = xs match {
    case Nil() => true
    case Cons(x, rest) => x < bound && allBelow(rest, bound)
  }

  def allAtLeast(xs: List[BigInt], bound: BigInt): Boolean = xs match {
    case Nil() => true
    case Cons(x, rest) => x >= bound && allAtLeast(rest, bound)
  }

  def partition(xs: List[BigInt], pivot: BigInt): (List[BigInt], List[BigInt]) = (xs match {
    case Nil() => (xs, xs)
    case Cons(x, rest) =>
      val (low, high) = partition(rest, pivot)
      if (x < pivot) (x :: low, high) else (low, x :: high)
  }) ensuring { parts =>
    allBelow(parts._1, pivot) && allAtLeast(parts._2, pivot) &&
    bag(parts._1) ++ bag(parts._2) == bag(xs) && parts._1.size + parts._2.size == xs.size
  }

  def join(low: List[BigInt], pivot: BigInt, high: List[BigInt]): List[BigInt] = {
    require(isSorted(low) && isSorted(high) && allBelow(low, pivot) && allAtLeast(high, pivot))
    low match {
      case Nil() => pivot :: high
      case Cons(x, rest) => x :: join(rest, pivot, high)
    }
  } ensuring (all => isSorted(all) && bag(all) == (bag(low) + pivot) ++ bag(high))

  def sort(xs: List[BigInt]): List[BigInt] = choose((ys: List[BigInt]) => isSorted(ys) && bag(ys) == bag(xs))
}
