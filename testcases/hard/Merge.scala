import leon.lang._
import leon.lang.synthesis._
import leon.collection._

object Merge {
  def bag(xs: List[BigInt]): Bag[BigInt] = xs match {
    case Nil() => Bag.empty[BigInt]
    case Cons(x, rest) => bag(rest) + x
  }

  def isSorted(xs: List[BigInt]): Boolean = xs match {
    case Cons(a, rest @ Cons(b, _)) => a <= b && isSorted(rest)
    case _ => true
  }

  def merge(xs: List[BigInt], ys: List[BigInt]): List[BigInt] = {
    require(isSorted(xs) && isSorted(ys))
    choose((all: List[BigInt]) => isSorted(all) && bag(all) == bag(xs) ++ bag(ys))
  }
}
