// Sets and maps.
object SetsAndMaps {
  def contains(set: Set[Int], i: Int) = set.contains(i)
  def has(set: Set[Int], i: Int) = set.apply(i)
  def isEmpty(set: Set[Int]) = set.isEmpty
  def nonEmpty(set: Set[Int]) = set.nonEmpty
  def size(set: Set[Int]) = set.size
  def subsetOf(set: Set[Int], other: Set[Int]) = set.subsetOf(other)
  def changed(set: Set[Int], i: Int) = (set + i, set - i, set.incl(i), set.excl(i))
  def toSet(set: Set[Int]) = set.toSet
  def from(xs: List[Int]) = Set.from(xs)
  def empty() = Set.empty[Int]
  def operators(set: Set[Int], other: Set[Int]) = (set ++ other, set | other, set -- other, set & other, set &~ other)
  def union(set: Set[Int], other: Set[Int]) = set.union(other)
  def diff(set: Set[Int], other: Set[Int]) = set.diff(other)
  def intersect(set: Set[Int], other: Set[Int]) = set.intersect(other)
  def concat(set: Set[Int], xs: List[Int]) = set.concat(xs)
  def removedAll(set: Set[Int], xs: List[Int]) = set.removedAll(xs)
  def withList(set: Set[Int], xs: List[Int]) = (set ++ xs, set -- xs)
  def toList(set: Set[Int]) = set.toList.sorted
  def forall(set: Set[Int], i: Int) = set.forall(_ > i)
  def exists(set: Set[Int], i: Int) = set.exists(_ > i)
  def filter(set: Set[Int], i: Int) = set.filter(_ > i)
  def filterNot(set: Set[Int], i: Int) = set.filterNot(_ > i)
  def withFilter(set: Set[Int], i: Int) = set.withFilter(_ > i).map(_ % 2)
  def partition(set: Set[Int], i: Int) = set.partition(_ > i)
  def count(set: Set[Int], i: Int) = set.count(_ > i)
  def map(set: Set[Int]) = set.map(_ % 2)
  def flatMap(set: Set[Int], i: Int) = set.flatMap(x => List(x, i))
  def collect(set: Set[Int], i: Int) = set.collect { case x if x > i => x % 2 }
  def groupBy(set: Set[Int]) = set.groupBy(_ % 2)
  def subsets(set: Set[Int]) = set.filter(_ > 0).subsets().toSet
  def flatten(set: Set[Int], other: Set[Int]) = Set(set, other).flatten
  def sum(set: Set[Int]) = set.sum
  def max(set: Set[Int]) = set.max
  def minOption(set: Set[Int]) = set.minOption
  def foldLeft(set: Set[Int], i: Int) = set.foldLeft(i)(_ + _)

  def at(table: Map[Int, Char], i: Int) = table.apply(i)
  def contains2(table: Map[Int, Char], i: Int) = table.contains(i)
  def isDefinedAt(table: Map[Int, Char], i: Int) = table.isDefinedAt(i)
  def isEmpty2(table: Map[Int, Char]) = table.isEmpty
  def nonEmpty2(table: Map[Int, Char]) = table.nonEmpty
  def size2(table: Map[Int, Char]) = table.size
  def get(table: Map[Int, Char], i: Int) = table.get(i)
  def getOrElse(table: Map[Int, Char], i: Int, c: Char) = table.getOrElse(i, c)
  def from2(ps: List[(Int, Char)]) = Map.from(ps)
  def toMap(table: Map[Int, Char]) = table.toMap
  def updated(table: Map[Int, Char], i: Int, c: Char) = table.updated(i, c)
  def entries(table: Map[Int, Char], i: Int, c: Char, more: Map[Int, Char], xs: List[Int]) = (table + (i -> c), table - i, table ++ more, table -- xs)
  def removed(table: Map[Int, Char], i: Int) = table.removed(i)
  def concat2(table: Map[Int, Char], ps: List[(Int, Char)]) = table.concat(ps)
  def removedAll2(table: Map[Int, Char], xs: List[Int]) = table.removedAll(xs)
  def updatedWith(table: Map[Int, Char], i: Int, c: Char) = table.updatedWith(i)(old => if (old.isEmpty) Some(c) else None)
  def keySet(table: Map[Int, Char]) = table.keySet
  def keys(table: Map[Int, Char]) = table.keys.toSet
  def toList2(table: Map[Int, Char]) = table.toList.sorted
  def values(table: Map[Int, Char]) = table.values.toList.sorted
  def keysIterator(table: Map[Int, Char]) = table.keysIterator.toSet
  def valuesIterator(table: Map[Int, Char]) = table.valuesIterator.toSet
  def forall2(table: Map[Int, Char], c: Char) = table.forall(_._2 > c)
  def exists2(table: Map[Int, Char], c: Char) = table.exists(_._2 > c)
  def count2(table: Map[Int, Char], c: Char) = table.count(_._2 > c)
  def filter2(table: Map[Int, Char], c: Char) = table.filter(_._2 > c)
  def filterNot2(table: Map[Int, Char], c: Char) = table.filterNot(_._2 > c)
  def withFilter2(table: Map[Int, Char], c: Char) = table.withFilter(_._2 > c).map(_._1).toSet
  def partition2(table: Map[Int, Char], c: Char) = table.partition(_._2 > c)
  def transform(table: Map[Int, Char]) = table.transform(_ + _)
  def map2(table: Map[Int, Char]) = table.map { case (key, value) => (key + 1, value) }
  def flatMap2(table: Map[Int, Char], i: Int) = table.flatMap(entry => List(entry._1, i)).toSet
  def collect2(table: Map[Int, Char], i: Int) = table.collect { case (key, value) if key > i => (key, value.toInt) }
  def view(table: Map[Int, Char]) = table.view.mapValues(_ + 1).toMap
  def mapValues(table: Map[Int, Char]) = table.mapValues(_ + 1).toMap
  def filterKeys(table: Map[Int, Char], i: Int) = table.filterKeys(_ > i).toMap
}
