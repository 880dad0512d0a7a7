package scala.members

// More methods of `Set` and `Map`. Those that give no set or map are the ones of `toList`.
// The postconditions of `toList` and `listed` are axioms.

extension [A](set: Set[A]) {
  def toList: List[A] = elementsOf(set).ensuring(elements => elements.toSet == set)
  def toSet: Set[A] = set

  def incl(elem: A): Set[A] = set + elem
  def excl(elem: A): Set[A] = set - elem
  def concat(that: List[A]): Set[A] = set ++ that.toSet
  def removedAll(that: List[A]): Set[A] = set -- that.toSet
  def &~(that: Set[A]): Set[A] = set -- that

  def forall(p: A => Boolean): Boolean =
    listed(set).forall(p).ensuring(holds => holds == always[A](x => !set.contains(x) || p(x)))

  def exists(p: A => Boolean): Boolean = !set.forall(x => !p(x))

  def filter(pred: A => Boolean): Set[A] = listed(set).filter(pred).toSet.ensuring { kept =>
    kept.subsetOf(set) && always[A](x => !set.contains(x) || kept.contains(x) == pred(x))
  }

  def filterNot(pred: A => Boolean): Set[A] = set -- set.filter(pred)
  def withFilter(p: A => Boolean): Set[A] = set.filter(p)
  def partition(p: A => Boolean): (Set[A], Set[A]) = (set.filter(p), set.filterNot(p))
  def count(p: A => Boolean): Int = set.filter(p).size

  def map[B](f: A => B): Set[B] = listed(set).map(f).toSet
  def flatMap[B](f: A => List[B]): Set[B] = listed(set).flatMap(f).toSet
  def collect[B](pf: PartialFunction[A, B]): Set[B] = listed(set).collect(pf).toSet
  def groupBy[K](f: A => K): Map[K, Set[A]] = listed(set).groupBy(f).transform((_, group) => group.toSet)

  /** Versions of Scala differ on their order, so it is that of a set. */
  def subsets: Iterator[Set[A]] =
    listed(set).foldLeft(Set(Set.empty[A]))((found, x) => found ++ found.map(subset => subset + x)).toList.iterator
}

extension [A](sets: Set[Set[A]]) def flatten: Set[A] = listed(sets).foldLeft(Set.empty[A])((all, set) => all ++ set)
extension (set: Set[Int]) @mayOverflow def sum: Int = listed(set).sum
extension (set: Set[BigInt]) def sum: BigInt = listed(set).sum

/** For code whose result is the same in any order. */
def listed[A](set: Set[A]): List[A] = elementsInAnyOrder(set).ensuring(elements => elements.toSet == set)

extension [K, V](map: Map[K, V]) {
  @offered def keySet: Set[K] = keysOf(map)

  /** Its static type is `Iterable`, but it is the set. */
  @otherType def keys: Set[K] = keysOf(map)

  def toList: List[(K, V)] = entriesAt(map, map.keySet.toList)
  def toMap: Map[K, V] = map
  def values: Iterable[V] = asIterable(map.toList.map(entry => entry._2))
  def keysIterator: Iterator[K] = map.keySet.toList.iterator
  def valuesIterator: Iterator[V] = map.values.iterator
  def size: Int = map.keySet.size

  def concat(suffix: List[(K, V)]): Map[K, V] = map ++ suffix.toMap
  def removedAll(keys: List[K]): Map[K, V] = keys.foldLeft(map)((left, key) => left - key)
  def --(keys: List[K]): Map[K, V] = map.removedAll(keys)

  def updatedWith(key: K)(remappingFunction: Option[V] => Option[V]): Map[K, V] = remappingFunction(map.get(key)) match {
    case Some(value) => map.updated(key, value)
    case None => map - key
  }

  def forall(p: ((K, V)) => Boolean): Boolean = map.keySet.forall(key => !map.contains(key) || p((key, map(key))))
  def exists(p: ((K, V)) => Boolean): Boolean = !map.forall(entry => !p(entry))
  def count(p: ((K, V)) => Boolean): Int = map.filter(p).size

  def filter(pred: ((K, V)) => Boolean): Map[K, V] = entriesAt(map, listed(map.keySet)).filter(pred).toMap
  def filterNot(pred: ((K, V)) => Boolean): Map[K, V] = map.filter(entry => !pred(entry))
  def withFilter(p: ((K, V)) => Boolean): Map[K, V] = map.filter(p)
  def partition(p: ((K, V)) => Boolean): (Map[K, V], Map[K, V]) = (map.filter(p), map.filterNot(p))

  def transform[W](f: (K, V) => W): Map[K, W] =
    entriesAt(map, listed(map.keySet)).map(entry => (entry._1, f(entry._1, entry._2))).toMap

  // The typer makes a map of the result if its elements are pairs.
  @rebuilt def map[B](f: ((K, V)) => B): Iterable[B] = asIterable(map.toList.map(f))
  @rebuilt def flatMap[B](f: ((K, V)) => List[B]): Iterable[B] = asIterable(map.toList.flatMap(f))
  @rebuilt def collect[B](pf: PartialFunction[(K, V), B]): Iterable[B] = asIterable(map.toList.collect(pf))

  def view: MapView[K, V] = new MapView(map)
  def mapValues[W](f: V => W): MapView[K, W] = map.view.mapValues(f)
  def filterKeys(p: K => Boolean): MapView[K, V] = map.view.filterKeys(p)
}

def entriesAt[K, V](map: Map[K, V], keys: List[K]): List[(K, V)] =
  if (keys.isEmpty) Nil
  else if (map.contains(keys.head)) (keys.head, map(keys.head)) :: entriesAt(map, keys.tail)
  else entriesAt(map, keys.tail)

final class MapView[K, +V](val toMap: Map[K, V]) {
  def toList: List[(K, V)] = toMap.toList
  def mapValues[W](f: V => W): MapView[K, W] = new MapView(toMap.transform((_, value) => f(value)))
  def filterKeys(p: K => Boolean): MapView[K, V] = new MapView(toMap.filter(entry => p(entry._1)))
}
