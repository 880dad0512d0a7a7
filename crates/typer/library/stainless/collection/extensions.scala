package stainless.collection

import stainless.lang.*

// Methods of Stainless's `List` beyond those that it shares with Leon's.
extension [T](list: List[T]) {
  def toSet: Set[T] = list.content

  def tailOption: Option[List[T]] = if (list.isEmpty) None[List[T]]() else Some(list.tail)

  def updated(position: BigInt, element: T): List[T] = {
    require(0 <= position && position < list.size)
    if (position == 0) element :: list.tail else list.head :: list.tail.updated(position - 1, element)
  }.ensuring(changed => changed.size == list.size)

  def slice(from: BigInt, to: BigInt): List[T] = {
    require(0 <= from && from <= to && to <= list.size)
    list.drop(from).take(to - from)
  }

  def splitAtIndex(position: BigInt): (List[T], List[T]) = (list.take(position), list.drop(position))

  def takeWhile(test: T => Boolean): List[T] = {
    if (list.nonEmpty && test(list.head)) list.head :: list.tail.takeWhile(test) else Nil[T]()
  }.ensuring(taken => taken.forall(test) && taken.size <= list.size && taken.content.subsetOf(list.content))

  def dropWhile(test: T => Boolean): List[T] = {
    if (list.nonEmpty && test(list.head)) list.tail.dropWhile(test) else list
  }.ensuring { left =>
    left.size <= list.size && left.content.subsetOf(list.content) && (left.isEmpty || !test(left.head))
  }

  def filterNot(drop: T => Boolean): List[T] = list.filter(element => !drop(element))

  def partition(test: T => Boolean): (List[T], List[T]) = (list.filter(test), list.filterNot(test))

  def &(other: List[T]): List[T] = {
    if (list.isEmpty) list
    else if (other.contains(list.head)) list.head :: (list.tail & other)
    else list.tail & other
  }.ensuring(common => common.size <= list.size && common.content == (list.content & other.content))

  def unique: List[T] = if (list.isEmpty) list else list.head :: (list.tail.unique - list.head)
}
