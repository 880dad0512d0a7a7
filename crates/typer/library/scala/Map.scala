package scala

/** The part of Scala's `Map` that Margay supports. */
@intrinsic("map")
final class Map[K, +V] {
  @intrinsic("lookup") def apply(key: K): V
  @intrinsic("contains") def contains(key: K): Boolean
  @intrinsic("contains") def isDefinedAt(key: K): Boolean
  @intrinsic("isEmpty") def isEmpty: Boolean
  @intrinsic("nonEmpty") def nonEmpty: Boolean
  @intrinsic("get") def get(key: K): Option[V]
  @intrinsic("getOrElse") def getOrElse[W >: V](key: K, default: => W): W

  @intrinsic("update") def updated[W >: V](key: K, value: W): Map[K, W]
  @intrinsic("addEntry") def +[W >: V](kv: (K, W)): Map[K, W]
  @intrinsic("union") def ++[W >: V](xs: Map[K, W]): Map[K, W]
  @intrinsic("removeKey") def removed(key: K): Map[K, V]
  @intrinsic("removeKey") def -(key: K): Map[K, V]
}

object Map {
  @intrinsic("collection") def apply[K, V](elems: (K, V)*): Map[K, V]
  @intrinsic("collection") def empty[K, V]: Map[K, V]
  @onDemand def from[K, V](source: List[(K, V)]): Map[K, V] = source.toMap
}
