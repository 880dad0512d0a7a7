package leon.lang

import leon.annotation._
import scala.collection.immutable

/** A finite map. Two are equal when they have the same keys and values. */
@intrinsic("map")
final case class Map[K, V](theMap: immutable.Map[K, V]) {
  @intrinsic("lookup") def apply(key: K): V = theMap(key)

  @intrinsic("contains") def contains(key: K): Boolean = theMap.contains(key)

  @intrinsic("contains") def isDefinedAt(key: K): Boolean = contains(key)

  @intrinsic("isEmpty") def isEmpty: Boolean = theMap.isEmpty

  @intrinsic("get") def get(key: K): Option[V] = if (contains(key)) Some(apply(key)) else None[V]()

  /** Unlike Scala's, it evaluates `default` even if the key is there. */
  @intrinsic("getOrElse") def getOrElse(key: K, default: V): V = theMap.getOrElse(key, default)

  @intrinsic("update") def updated(key: K, value: V): Map[K, V] = new Map(theMap.updated(key, value))

  @intrinsic("addEntry") def +(entry: (K, V)): Map[K, V] = updated(entry._1, entry._2)

  @intrinsic("update") def +(key: K, value: V): Map[K, V] = updated(key, value)

  @intrinsic("removeKey") def removed(key: K): Map[K, V] = new Map(theMap - key)

  @intrinsic("removeKey") def -(key: K): Map[K, V] = removed(key)

  @intrinsic("union") def ++(newer: Map[K, V]): Map[K, V] = new Map(theMap ++ newer.theMap)
}

object Map {
  @intrinsic("collection") def apply[K, V](entries: (K, V)*): Map[K, V] = new Map(entries.toMap)

  @intrinsic("collection") def empty[K, V]: Map[K, V] = new Map(immutable.Map.empty[K, V])

  /** The last entry for a key wins. Only Stainless has this. */
  @onDemand
  def fromList[K, V](l: leon.collection.List[(K, V)]): Map[K, V] =
    l.foldLeft(empty[K, V])((map, entry) => map.updated(entry._1, entry._2))
}
