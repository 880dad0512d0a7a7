package stainless.collection

import stainless.lang.*

/** Lemmas about lists. A proof gets one by calling it. */
object ListSpecs {
  def leftUnitAppend[T](list: List[T]): Boolean = (Nil[T]() ++ list == list).holds

  def rightUnitAppend[T](list: List[T]): Boolean = (list ++ Nil[T]() == list).holds

  def appendAssoc[T](a: List[T], b: List[T], c: List[T]): Boolean = ((a ++ b) ++ c == a ++ (b ++ c)).holds

  def snocIsAppend[T](list: List[T], last: T): Boolean = ((list :+ last) == list ++ List(last)).holds

  def snocAfterAppend[T](a: List[T], b: List[T], last: T): Boolean =
    (((a ++ b) :+ last) == a ++ (b :+ last)).holds

  def snocLast[T](list: List[T], last: T): Boolean = ((list :+ last).last == last).holds

  def snocReverse[T](list: List[T], last: T): Boolean = ((list :+ last).reverse == Cons(last, list.reverse)).holds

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
}
