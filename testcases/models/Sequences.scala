// The methods that every sequence has. `scripts/second-opinion models` also runs them on the other sequences.
object Sequences {
  def isEmpty(xs: List[Int]) = xs.isEmpty
  def nonEmpty(xs: List[Int]) = xs.nonEmpty
  def length(xs: List[Int]) = xs.length
  def size(xs: List[Int]) = xs.size
  def toSet(xs: List[Int]) = xs.toSet
  def contains(xs: List[Int], i: Int) = xs.contains(i)
  def head(xs: List[Int]) = xs.head
  def tail(xs: List[Int]) = xs.tail
  def last(xs: List[Int]) = xs.last
  def init(xs: List[Int]) = xs.init
  def headOption(xs: List[Int]) = xs.headOption
  def lastOption(xs: List[Int]) = xs.lastOption
  def at(xs: List[Int], i: Int) = xs.apply(i)
  def indices(xs: List[Int]) = xs.indices
  def isDefinedAt(xs: List[Int], i: Int) = xs.isDefinedAt(i)
  def lift(xs: List[Int], i: Int) = xs.lift(i)

  def toList(xs: List[Int]) = xs.toList
  def toSeq(xs: List[Int]) = xs.toSeq
  def toIndexedSeq(xs: List[Int]) = xs.toIndexedSeq
  def toVector(xs: List[Int]) = xs.toVector
  def toArray(xs: List[Int]) = xs.toArray
  def iterator(xs: List[Int]) = xs.iterator.map(_ + 1).toList
  def view(xs: List[Int]) = xs.view.map(_ + 1).toList

  def prepend(i: Int, xs: List[Int]) = i +: xs
  def append(xs: List[Int], i: Int) = xs :+ i
  def join(xs: List[Int], ys: List[Int]) = xs ++ ys
  def joinAfter(xs: List[Int], ys: List[Int]) = xs :++ ys
  def joinBefore(ys: List[Int], xs: List[Int]) = ys ++: xs
  def appended(xs: List[Int], i: Int) = xs.appended(i)
  def prepended(xs: List[Int], i: Int) = xs.prepended(i)
  def concat(xs: List[Int], ys: List[Int]) = xs.concat(ys)
  def appendedAll(xs: List[Int], ys: List[Int]) = xs.appendedAll(ys)
  def prependedAll(xs: List[Int], ys: List[Int]) = xs.prependedAll(ys)
  def reverse(xs: List[Int]) = xs.reverse
  def updated(xs: List[Int], i: Int, j: Int) = xs.updated(i, j)
  def padTo(xs: List[Int], i: Int, j: Int) = xs.padTo(i % 9, j)
  def patch(xs: List[Int], i: Int, ys: List[Int], j: Int) = xs.patch(i, ys, j)

  def take(xs: List[Int], i: Int) = xs.take(i)
  def drop(xs: List[Int], i: Int) = xs.drop(i)
  def takeRight(xs: List[Int], i: Int) = xs.takeRight(i)
  def dropRight(xs: List[Int], i: Int) = xs.dropRight(i)
  def slice(xs: List[Int], i: Int, j: Int) = xs.slice(i, j)
  def splitAt(xs: List[Int], i: Int) = xs.splitAt(i)
  def takeWhile(xs: List[Int], i: Int) = xs.takeWhile(_ > i)
  def dropWhile(xs: List[Int], i: Int) = xs.dropWhile(_ > i)
  def span(xs: List[Int], i: Int) = xs.span(_ > i)
  def filter(xs: List[Int], i: Int) = xs.filter(_ > i)
  def filterNot(xs: List[Int], i: Int) = xs.filterNot(_ > i)
  def withFilter(xs: List[Int], i: Int) = xs.withFilter(_ > i).map(_ + 1)
  def partition(xs: List[Int], i: Int) = xs.partition(_ > i)
  def partitionMap(xs: List[Int], i: Int) = xs.partitionMap(x => if (x > i) Left(x) else Right(x > 0))
  def distinct(xs: List[Int]) = xs.distinct
  def distinctBy(xs: List[Int]) = xs.distinctBy(_ % 2)
  def diff(xs: List[Int], ys: List[Int]) = xs.diff(ys)
  def intersect(xs: List[Int], ys: List[Int]) = xs.intersect(ys)

  def count(xs: List[Int], i: Int) = xs.count(_ > i)
  def find(xs: List[Int], i: Int) = xs.find(_ > i)
  def findLast(xs: List[Int], i: Int) = xs.findLast(_ > i)
  def forall(xs: List[Int], i: Int) = xs.forall(10 / _ > i)
  def exists(xs: List[Int], i: Int) = xs.exists(10 / _ > i)
  def indexOf(xs: List[Int], i: Int) = xs.indexOf(i)
  def indexOf2(xs: List[Int], i: Int, j: Int) = xs.indexOf(i, j)
  def indexWhere(xs: List[Int], i: Int) = xs.indexWhere(_ > i)
  def indexWhere2(xs: List[Int], i: Int, j: Int) = xs.indexWhere(_ > i, j)
  def lastIndexOf(xs: List[Int], i: Int) = xs.lastIndexOf(i)
  def lastIndexWhere(xs: List[Int], i: Int) = xs.lastIndexWhere(_ > i)
  def sameElements(xs: List[Int], ys: List[Int]) = xs.sameElements(ys)
  def startsWith(xs: List[Int], ys: List[Int]) = xs.startsWith(ys)
  def endsWith(xs: List[Int], ys: List[Int]) = xs.endsWith(ys)
  def containsSlice(xs: List[Int], ys: List[Int]) = xs.containsSlice(ys)
  def indexOfSlice(xs: List[Int], ys: List[Int]) = xs.indexOfSlice(ys)
  def corresponds(xs: List[Int], ys: List[Int]) = xs.corresponds(ys)(_ <= _)

  def map(xs: List[Int]) = xs.map(10 / _)
  def flatMap(xs: List[Int], i: Int) = xs.flatMap(x => Seq(x, i))
  def foreach(xs: List[Int], i: Int) = xs.foreach(x => assert(x != i))
  def collect(xs: List[Int], i: Int) = xs.collect { case x if x > i => x + 1 }
  def collectFirst(xs: List[Int], i: Int) = xs.collectFirst { case x if x > i => x + 1 }
  def zip(xs: List[Int], ys: List[Int]) = xs.zip(ys)
  def zipWithIndex(xs: List[Int]) = xs.zipWithIndex
  def zipAll(xs: List[Int], ys: List[Int], i: Int, j: Int) = xs.zipAll(ys, i, j)
  def unzip(ps: List[(Int, Char)]) = ps.unzip._1
  def toMap(ps: List[(Int, Char)]) = ps.toMap
  def flatten(xss: List[List[Int]]) = xss.flatten
  def flatten2(os: List[Option[Int]]) = os.flatten
  def flatten3(ws: List[String]) = ws.flatten

  def fold(xs: List[Int], i: Int) = xs.fold(i)(_ - _)
  def foldLeft(xs: List[Int], i: Int) = xs.foldLeft(i)(_ - _)
  def foldRight(xs: List[Int], i: Int) = xs.foldRight(i)(_ - _)
  def scan(xs: List[Int], i: Int) = xs.scan(i)(_ - _)
  def scanLeft(xs: List[Int], i: Int) = xs.scanLeft(i)(_ - _)
  def scanRight(xs: List[Int], i: Int) = xs.scanRight(i)(_ - _)
  def reduce(xs: List[Int]) = xs.reduce(_ - _)
  def reduceLeft(xs: List[Int]) = xs.reduceLeft(_ - _)
  def reduceRight(xs: List[Int]) = xs.reduceRight(_ - _)
  def reduceOption(xs: List[Int]) = xs.reduceOption(_ - _)
  def reduceLeftOption(xs: List[Int]) = xs.reduceLeftOption(_ - _)
  def sum(xs: List[Int]) = xs.sum
  def sum2(ls: List[Long]) = ls.sum
  def sum3(bs: List[BigInt]) = bs.sum
  def sum4(ds: List[Double]) = ds.sum
  def product(xs: List[Int]) = xs.product
  def product2(ls: List[Long]) = ls.product
  def product3(bs: List[BigInt]) = bs.product
  def product4(ds: List[Double]) = ds.product

  def sorted(xs: List[Int]) = xs.sorted
  def sorted2(ws: List[String]) = ws.sorted
  def sorted3(ps: List[(Int, Char)]) = ps.sorted
  def sorted4(os: List[Option[Int]]) = os.sorted
  def sorted5(ds: List[Double]) = ds.sorted
  def sortBy(xs: List[Int]) = xs.sortBy(_ % 3)
  def sortWith(xs: List[Int]) = xs.sortWith(_ % 3 > _ % 3)
  def max(xs: List[Int]) = xs.max
  def min(xs: List[Int]) = xs.min
  def max2(ds: List[Double]) = ds.max
  def min2(ds: List[Double]) = ds.min
  def maxBy(xs: List[Int]) = xs.maxBy(_ % 3)
  def minBy(xs: List[Int]) = xs.minBy(_ % 3)
  def maxOption(xs: List[Int]) = xs.maxOption
  def minOption(xs: List[Int]) = xs.minOption
  def maxByOption(xs: List[Int]) = xs.maxByOption(_ % 3)
  def minByOption(xs: List[Int]) = xs.minByOption(_ % 3)

  def groupBy(xs: List[Int]) = xs.groupBy(_ % 3).map { case (key, group) => (key, group.toList) }
  def groupMap(xs: List[Int]) = xs.groupMap(_ % 3)(_ + 1).map { case (key, group) => (key, group.toList) }
  def groupMapReduce(xs: List[Int]) = xs.groupMapReduce(_ % 3)(_ + 1)(_ - _)
  def grouped(xs: List[Int], i: Int) = xs.grouped(i % 5).map(_.toList).toList
  def sliding(xs: List[Int], i: Int) = xs.sliding(i % 5).map(_.toList).toList
  def sliding2(xs: List[Int], i: Int, j: Int) = xs.sliding(i % 5, j % 5).map(_.toList).toList
  def tails(xs: List[Int]) = xs.tails.map(_.toList).toList
  def inits(xs: List[Int]) = xs.inits.map(_.toList).toList
  def combinations(xs: List[Int], i: Int) = xs.combinations(i).map(_.toList).toList
  def permutations(xs: List[Int]) = xs.take(3).permutations.map(_.toList).toList

  def mkString(xs: List[Int]) = xs.mkString
  def mkString2(cs: List[Char]) = cs.mkString
  def mkString3(xs: List[Int], s: String) = xs.mkString(s)
  def mkString4(ps: List[(Int, Char)], s: String) = ps.mkString("<", s, ">")
}
