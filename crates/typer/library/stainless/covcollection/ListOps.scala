package stainless.covcollection

import stainless.lang.Map

object ListOps {
  // An extension can be called as a function too, so each of these serves for `sum(list)` and for `list.sum`.
  extension [T](lists: List[List[T]]) def flatten: List[T] =
    if (lists.isEmpty) Nil else lists.head ++ lists.tail.flatten

  /** The last entry for a key wins. */
  extension [K, V](entries: List[(K, V)]) def toMap: Map[K, V] =
    entries.foldLeft(Map.empty[K, V])((map, entry) => map.updated(entry._1, entry._2))

  extension (numbers: List[BigInt]) {
    def sum: BigInt = numbers.foldLeft(BigInt(0))((total, next) => total + next)

    def isSorted: Boolean =
      numbers.isEmpty || numbers.tail.isEmpty || (numbers.head <= numbers.tail.head && numbers.tail.isSorted)

    def sorted: List[BigInt] = {
      if (numbers.isEmpty) numbers else inOrder(numbers.head, numbers.tail.sorted)
    }.ensuring(ordered => ordered.isSorted)
  }

  private def inOrder(number: BigInt, ordered: List[BigInt]): List[BigInt] = {
    require(ordered.isSorted)
    if (ordered.nonEmpty && ordered.head < number) ordered.head :: inOrder(number, ordered.tail) else number :: ordered
  }.ensuring(longer => longer.isSorted)

  def noDuplicate[T](l: List[T]): Boolean = l.isEmpty || (!l.tail.contains(l.head) && noDuplicate(l.tail))
}
