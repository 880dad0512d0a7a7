package scala

/** Scala has no multiset. Like `choose`, this one is for contracts, and needs no import. */
@intrinsic("bag")
final class Bag[T] {
  @intrinsic("lookup") def apply(element: T): BigInt
  @intrinsic("lookup") def get(element: T): BigInt
  @intrinsic("isEmpty") def isEmpty: Boolean
  @intrinsic("nonEmpty") def nonEmpty: Boolean

  @intrinsic("add") def +(element: T): Bag[T]
  @intrinsic("union") def ++(that: Bag[T]): Bag[T]
  @intrinsic("intersection") def &(that: Bag[T]): Bag[T]
  @intrinsic("difference") def --(that: Bag[T]): Bag[T]
}

object Bag {
  @intrinsic("collection") def empty[T]: Bag[T]
}
