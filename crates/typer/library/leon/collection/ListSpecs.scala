package leon.collection

import leon.lang._

/** Lemmas about lists. A proof gets one by calling it. */
object ListSpecs {
  def leftUnitAppend[T](list: List[T]): Boolean = (Nil[T]() ++ list == list).holds

  def rightUnitAppend[T](list: List[T]): Boolean = (list ++ Nil[T]() == list).holds

  def appendAssoc[T](a: List[T], b: List[T], c: List[T]): Boolean =
    ((a.isEmpty || appendAssoc(a.tail, b, c)) && (a ++ b) ++ c == a ++ (b ++ c)).holds

  def snocIsAppend[T](list: List[T], last: T): Boolean =
    ((list.isEmpty || snocIsAppend(list.tail, last)) && (list :+ last) == list ++ Cons(last, Nil[T]())).holds

  def snocAfterAppend[T](a: List[T], b: List[T], last: T): Boolean =
    ((a.isEmpty || snocAfterAppend(a.tail, b, last)) && ((a ++ b) :+ last) == a ++ (b :+ last)).holds

  def snocLast[T](list: List[T], last: T): Boolean =
    ((list.isEmpty || snocLast(list.tail, last)) && (list :+ last).last == last).holds

  def snocReverse[T](list: List[T], last: T): Boolean =
    ((list.isEmpty || snocReverse(list.tail, last)) && (list :+ last).reverse == Cons(last, list.reverse)).holds

  def reverseReverse[T](list: List[T]): Boolean = {
    (list.isEmpty || (reverseReverse(list.tail) && snocReverse(list.tail.reverse, list.head))) &&
    list.reverse.reverse == list
  }.holds

  def reverseAppend[T](a: List[T], b: List[T]): Boolean = {
    (a.isEmpty || (reverseAppend(a.tail, b) && snocAfterAppend(b.reverse, a.tail.reverse, a.head))) &&
    (a ++ b).reverse == b.reverse ++ a.reverse
  }.holds

  def appendIndex[T](a: List[T], b: List[T], at: BigInt): Boolean = {
    require(0 <= at && at < a.size + b.size)
    (a.isEmpty || at == 0 || appendIndex(a.tail, b, at - 1)) &&
    (a ++ b)(at) == (if (at < a.size) a(at) else b(at - a.size))
  }.holds

  def appendUpdate[T](a: List[T], b: List[T], at: BigInt, element: T): Boolean = {
    require(0 <= at && at < a.size + b.size)
    (a.isEmpty || at == 0 || appendUpdate(a.tail, b, at - 1, element)) &&
    (a ++ b).updated(at, element) ==
      (if (at < a.size) a.updated(at, element) ++ b else a ++ b.updated(at - a.size, element))
  }.holds

  def appendTakeDrop[T](a: List[T], b: List[T], count: BigInt): Boolean = {
    (a.isEmpty || count <= 0 || appendTakeDrop(a.tail, b, count - 1)) &&
    (a ++ b).take(count) == (if (count < a.size) a.take(count) else a ++ b.take(count - a.size)) &&
    (a ++ b).drop(count) == (if (count < a.size) a.drop(count) ++ b else b.drop(count - a.size))
  }.holds

  def appendInsert[T](a: List[T], b: List[T], at: BigInt, element: T): Boolean = {
    require(0 <= at && at <= a.size + b.size)
    (a.isEmpty || at == 0 || appendInsert(a.tail, b, at - 1, element)) &&
    (a ++ b).insertAt(at, element) ==
      (if (at < a.size) a.insertAt(at, element) ++ b else a ++ b.insertAt(at - a.size, element))
  }.holds

  def appendContent[T](a: List[T], b: List[T]): Boolean = ((a ++ b).content == a.content ++ b.content).holds

  def consIndex[T](first: T, rest: List[T], at: BigInt): Boolean = {
    require(0 <= at && at <= rest.size)
    (first :: rest)(at) == (if (at == 0) first else rest(at - 1))
  }.holds

  def snocIndex[T](list: List[T], last: T, at: BigInt): Boolean = {
    require(0 <= at && at <= list.size)
    (at == 0 || snocIndex(list.tail, last, at - 1)) &&
    (list :+ last)(at) == (if (at < list.size) list(at) else last)
  }.holds

  def reverseIndex[T](list: List[T], at: BigInt): Boolean = {
    require(0 <= at && at < list.size)
    (at == list.tail.size || reverseIndex(list.tail, at)) &&
    snocIndex(list.tail.reverse, list.head, at) &&
    list.reverse(at) == list(list.size - 1 - at)
  }.holds

  def headReverseLast[T](list: List[T]): Boolean = {
    require(list.nonEmpty)
    snocLast(list.tail.reverse, list.head) && list.reverse.last == list.head
  }.holds

  def applyForAll[T](list: List[T], at: BigInt, test: T => Boolean): Boolean = {
    require(0 <= at && at < list.size && list.forall(test))
    (at == 0 || applyForAll(list.tail, at - 1, test)) && test(list(at))
  }.holds

  def snocFoldRight[T, R](list: List[T], last: T, end: R, step: (T, R) => R): Boolean = {
    (list.isEmpty || snocFoldRight(list.tail, last, end, step)) &&
    (list :+ last).foldRight(end)(step) == list.foldRight(step(last, end))(step)
  }.holds

  /** A fold from the left is a fold of the reversed list from the right. */
  def folds[T, R](list: List[T], start: R, step: (R, T) => R): Boolean = {
    val flipped = (element: T, done: R) => step(done, element)
    (list.isEmpty || (
      folds(list.tail, step(start, list.head), step) && snocFoldRight(list.tail.reverse, list.head, start, flipped)
    )) &&
    list.foldLeft(start)(step) == list.reverse.foldRight(start)(flipped)
  }.holds

  def scanVsFoldLeft[T, R](list: List[T], start: R, step: (R, T) => R): Boolean = {
    (list.isEmpty || scanVsFoldLeft(list.tail, step(start, list.head), step)) &&
    list.scanLeft(start)(step).last == list.foldLeft(start)(step)
  }.holds

  def scanVsFoldRight[T, R](list: List[T], end: R, step: (T, R) => R): Boolean = {
    (list.isEmpty || scanVsFoldRight(list.tail, end, step)) &&
    list.scanRight(end)(step).head == list.foldRight(end)(step)
  }.holds

  def flattenPreservesContent[T](lists: List[List[T]]): Boolean = {
    (lists.isEmpty || flattenPreservesContent(lists.tail)) &&
    ListOps.flatten(lists).content == lists.foldRight(Set.empty[T])((list, all) => list.content ++ all)
  }.holds
}
