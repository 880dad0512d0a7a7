package leon.lang

import scala.collection.immutable

/** A finite multiset. `counts` holds no zero, so that equal bags are equal as case classes. */
final case class Bag[T](counts: immutable.Map[T, scala.BigInt]) {
  def apply(element: T): scala.BigInt = counts.getOrElse(element, scala.BigInt(0))

  def isEmpty: Boolean = counts.isEmpty

  def +(element: T): Bag[T] = new Bag(counts.updated(element, apply(element) + 1))

  def ++(that: Bag[T]): Bag[T] = combine(that)(_ + _)

  def &(that: Bag[T]): Bag[T] = combine(that)(_ min _)

  def --(that: Bag[T]): Bag[T] = combine(that)(_ - _)

  private def combine(that: Bag[T])(count: (scala.BigInt, scala.BigInt) => scala.BigInt): Bag[T] = {
    val elements = (counts.keySet ++ that.counts.keySet).toSeq
    new Bag(elements.map(e => (e, count(apply(e), that(e)))).filter(_._2 > 0).toMap)
  }
}

object Bag {
  def empty[T]: Bag[T] = new Bag(immutable.Map.empty[T, scala.BigInt])
}
