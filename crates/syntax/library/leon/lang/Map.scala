package leon.lang

import scala.collection.immutable

/** A finite map. Two are equal when they have the same keys and values. */
final case class Map[K, V](entries: immutable.Map[K, V]) {
  def apply(key: K): V = entries(key)

  def contains(key: K): Boolean = entries.contains(key)

  def isDefinedAt(key: K): Boolean = contains(key)

  def isEmpty: Boolean = entries.isEmpty

  def get(key: K): Option[V] = if (contains(key)) Some(apply(key)) else None[V]()

  def getOrElse(key: K, default: => V): V = entries.getOrElse(key, default)

  def updated(key: K, value: V): Map[K, V] = new Map(entries.updated(key, value))

  def +(entry: (K, V)): Map[K, V] = updated(entry._1, entry._2)

  def +(key: K, value: V): Map[K, V] = updated(key, value)

  def ++(newer: Map[K, V]): Map[K, V] = new Map(entries ++ newer.entries)
}

object Map {
  def apply[K, V](entries: (K, V)*): Map[K, V] = new Map(entries.toMap)

  def empty[K, V]: Map[K, V] = new Map(immutable.Map.empty[K, V])
}
