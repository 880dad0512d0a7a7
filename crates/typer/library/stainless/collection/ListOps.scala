package stainless.collection

import stainless.lang.*

object ListOps {
  // An extension can be called as a function too, so each of these serves for `sum(list)` and for `list.sum`.
  extension [T](lists: List[List[T]]) def flatten: List[T] = lists match {
    case Cons(first, rest) => first ++ rest.flatten
    case _ => Nil[T]()
  }

  extension (numbers: List[BigInt]) {
    def sum: BigInt = numbers.foldLeft(BigInt(0))((total, next) => total + next)

    def isSorted: Boolean = numbers match {
      case Cons(first, rest @ Cons(second, _)) => first <= second && rest.isSorted
      case _ => true
    }

    def sorted: List[BigInt] = {
      if (numbers.isEmpty) numbers else inOrder(numbers.head, numbers.tail.sorted)
    }.ensuring(ordered => ordered.isSorted && ordered.content == numbers.content && ordered.size == numbers.size)
  }

  private def inOrder(number: BigInt, ordered: List[BigInt]): List[BigInt] = {
    require(ordered.isSorted)
    if (ordered.nonEmpty && ordered.head < number) ordered.head :: inOrder(number, ordered.tail) else number :: ordered
  }.ensuring(longer => longer.isSorted && longer.content == ordered.content + number && longer.size == ordered.size + 1)

  def noDuplicate[T](l: List[T]): Boolean = l match {
    case Cons(first, rest) => !rest.contains(first) && noDuplicate(rest)
    case _ => true
  }
}
