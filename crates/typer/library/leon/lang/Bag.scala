package leon.lang

import leon.annotation._
import scala.collection.immutable

/** A finite multiset. `theBag` holds no zero, so that equal bags are equal as case classes. */
@intrinsic("bag")
final case class Bag[T](theBag: immutable.Map[T, scala.BigInt]) {
  @intrinsic("lookup") def apply(element: T): scala.BigInt = theBag.getOrElse(element, scala.BigInt(0))

  @intrinsic("lookup") def get(element: T): scala.BigInt = apply(element)

  @intrinsic("isEmpty") def isEmpty: Boolean = theBag.isEmpty

  @intrinsic("add") def +(element: T): Bag[T] = new Bag(theBag.updated(element, apply(element) + 1))

  @intrinsic("union") def ++(that: Bag[T]): Bag[T] = combine(that)(_ + _)

  @intrinsic("intersection") def &(that: Bag[T]): Bag[T] = combine(that)(_ min _)

  @intrinsic("difference") def --(that: Bag[T]): Bag[T] = combine(that)(_ - _)

  @ignore
  private def combine(that: Bag[T])(count: (scala.BigInt, scala.BigInt) => scala.BigInt): Bag[T] = {
    val elements = (theBag.keySet ++ that.theBag.keySet).toSeq
    new Bag(elements.map(e => (e, count(apply(e), that(e)))).filter(_._2 > 0).toMap)
  }
}

object Bag {
  @intrinsic("collection") def empty[T]: Bag[T] = new Bag(immutable.Map.empty[T, scala.BigInt])
}
