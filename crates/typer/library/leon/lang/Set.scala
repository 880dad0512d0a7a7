package leon.lang

import leon.annotation._
import scala.collection.immutable

/** A finite set. Unlike Scala's, it counts with `BigInt`. */
@intrinsic("set")
final case class Set[T](theSet: immutable.Set[T]) {
  @intrinsic("contains") def contains(element: T): Boolean = theSet.contains(element)

  @intrinsic("isEmpty") def isEmpty: Boolean = theSet.isEmpty

  @intrinsic("nonEmpty") def nonEmpty: Boolean = theSet.nonEmpty

  @intrinsic("size") def size: scala.BigInt = scala.BigInt(theSet.size)

  @intrinsic("subset") def subsetOf(that: Set[T]): Boolean = theSet.subsetOf(that.theSet)

  @intrinsic("add") def +(element: T): Set[T] = new Set(theSet + element)

  @intrinsic("remove") def -(element: T): Set[T] = new Set(theSet - element)

  @intrinsic("union") def ++(that: Set[T]): Set[T] = new Set(theSet ++ that.theSet)

  @intrinsic("difference") def --(that: Set[T]): Set[T] = new Set(theSet -- that.theSet)

  @intrinsic("intersection") def &(that: Set[T]): Set[T] = new Set(theSet & that.theSet)
}

object Set {
  @intrinsic("collection") def apply[T](elements: T*): Set[T] = new Set(elements.toSet)

  @intrinsic("collection") def empty[T]: Set[T] = new Set(immutable.Set.empty[T])
}
