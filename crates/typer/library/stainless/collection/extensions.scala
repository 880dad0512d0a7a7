package stainless.collection

import stainless.lang.*

// Methods of Stainless's `List` beyond those that it shares with Leon's.
extension [T](list: List[T]) {
  /** The size, or `Int.MaxValue` for a longer list. */
  def isize: Int = {
    if (list.isEmpty) 0
    else {
      val others = list.tail.isize
      if (others < Int.MaxValue) others + 1 else others
    }
  }.ensuring(count => count >= 0)

  def iapply(index: Int): T = {
    require(0 <= index && index < list.isize)
    if (index == 0) list.head else list.tail.iapply(index - 1)
  }.ensuring(element => list.contains(element))

  def iupdated(i: Int, y: T): List[T] = {
    require(0 <= i && i < list.isize)
    if (i == 0) y :: list.tail else list.head :: list.tail.iupdated(i - 1, y)
  }.ensuring(changed => changed.isize == list.isize && changed.iapply(i) == y)

  def itake(i: Int): List[T] = {
    require(i >= 0)
    if (list.isEmpty || i == 0) Nil[T]() else list.head :: list.tail.itake(i - 1)
  }.ensuring(taken => taken.content.subsetOf(list.content) && taken.isize == (if (i < list.isize) i else list.isize))

  def idrop(i: Int): List[T] = {
    require(i >= 0)
    if (list.isEmpty || i == 0) list else list.tail.idrop(i - 1)
  }.ensuring(left => left.content.subsetOf(list.content))

  def islice(from: Int, to: Int): List[T] = {
    require(0 <= from && from <= to && to <= list.isize)
    if (from == 0) list.itake(to) else list.tail.islice(from - 1, to - 1)
  }.ensuring(part => part.content.subsetOf(list.content) && part.isize == to - from)
}

extension [K, V](entries: List[(K, V)]) def toMap: Map[K, V] = Map.fromList(entries)
