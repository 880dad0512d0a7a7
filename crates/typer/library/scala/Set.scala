package scala

/** The part of Scala's `Set` that Margay supports. */
@intrinsic("set")
final class Set[A] {
  @intrinsic("contains") def apply(elem: A): Boolean
  @intrinsic("contains") def contains(elem: A): Boolean
  @intrinsic("isEmpty") def isEmpty: Boolean
  @intrinsic("nonEmpty") def nonEmpty: Boolean
  @intrinsic("size") def size: Int
  @intrinsic("subset") def subsetOf(that: Set[A]): Boolean

  @intrinsic("add") def +(elem: A): Set[A]
  @intrinsic("remove") def -(elem: A): Set[A]

  @intrinsic("union") def ++(that: Set[A]): Set[A]
  @intrinsic("union") def |(that: Set[A]): Set[A]
  @intrinsic("union") def union(that: Set[A]): Set[A]
  @intrinsic("difference") def --(that: Set[A]): Set[A]
  @intrinsic("difference") def diff(that: Set[A]): Set[A]
  @intrinsic("intersection") def &(that: Set[A]): Set[A]
  @intrinsic("intersection") def intersect(that: Set[A]): Set[A]
}

object Set {
  @intrinsic("collection") def apply[A](elems: A*): Set[A]
  @intrinsic("collection") def empty[A]: Set[A]
  @onDemand def from[A](source: List[A]): Set[A] = source.toSet
}
