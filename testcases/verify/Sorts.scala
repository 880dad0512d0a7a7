import leon.collection._
import leon.lang._

/** Merge sort terminates by the contract of `deal`. */
object Sorts {
  def ascending(xs: List[BigInt]): Boolean = xs match {
    case Cons(a, rest @ Cons(b, _)) => a <= b && ascending(rest)
    case _ => true
  }

  def deal(cards: List[BigInt]): (List[BigInt], List[BigInt]) = {
    cards match {
      case Nil() => (cards, cards)
      case Cons(top, rest) =>
        val (mine, yours) = deal(rest)
        (top :: yours, mine)
    }
  } ensuring { hands =>
    hands._1.content ++ hands._2.content == cards.content &&
    hands._1.size + hands._2.size == cards.size &&
    hands._1.size >= hands._2.size && hands._1.size <= hands._2.size + 1
  }

  def interleave(xs: List[BigInt], ys: List[BigInt]): List[BigInt] = {
    require(ascending(xs) && ascending(ys))
    if (xs.isEmpty) ys
    else if (ys.isEmpty) xs
    else if (ys.head < xs.head) ys.head :: interleave(xs, ys.tail)
    else xs.head :: interleave(xs.tail, ys)
  } ensuring { zs => ascending(zs) && zs.content == xs.content ++ ys.content && zs.size == xs.size + ys.size }

  def mergeSort(xs: List[BigInt]): List[BigInt] = {
    if (xs.size < 2) xs
    else {
      val hands = deal(xs)
      interleave(mergeSort(hands._1), mergeSort(hands._2))
    }
  } ensuring { ys => ascending(ys) && ys.content == xs.content && ys.size == xs.size }
}
