package scala.members

// More methods of `List`, and so of every sequence.

extension [A](xs: Array[A]) {
  @intrinsic("same") def clone: Array[A]

  // Unlike other sequences, an array fails on a negative start.
  @raises("IndexOutOfBoundsException") def indexOf(elem: A, from: Int): Int = {
    require(from >= 0)
    xs.toList.indexOf(elem, from)
  }

  @raises("IndexOutOfBoundsException") def indexWhere(p: A => Boolean, from: Int): Int = {
    require(from >= 0)
    xs.toList.indexWhere(p, from)
  }
}

extension [A](xs: List[A]) {
  @exact @intrinsic("same") def toList: List[A]
  @intrinsic("same") def toSeq: Seq[A]
  @intrinsic("same") def toIndexedSeq: IndexedSeq[A]
  @intrinsic("same") def toVector: Vector[A]
  @intrinsic("same") def toArray: Array[A]
  @intrinsic("same") def iterator: Iterator[A]
  @intrinsic("same") def view: View[A]
  @intrinsic("same") def toStream: View[A]

  def indices: Range = 0.until(xs.length)
  def isDefinedAt(idx: Int): Boolean = 0 <= idx && idx < xs.length
  @offered def lift(idx: Int): Option[A] = if (xs.isDefinedAt(idx)) Some(xs(idx)) else None

  def withFilter(p: A => Boolean): List[A] = xs.filter(p)

  def foreach[U](f: A => U): Unit = if (xs.nonEmpty) {
    f(xs.head)
    xs.tail.foreach(f)
  }

  def appended(elem: A): List[A] = xs :+ elem
  def prepended(elem: A): List[A] = elem :: xs
  def concat(suffix: List[A]): List[A] = xs ++ suffix
  def appendedAll(suffix: List[A]): List[A] = xs ++ suffix
  def prependedAll(prefix: List[A]): List[A] = prefix ++ xs
  def :++(suffix: List[A]): List[A] = xs ++ suffix
  def ++:(prefix: List[A]): List[A] = prefix ++ xs
  def reverse_:::(prefix: List[A]): List[A] = prefix.reverse ++ xs

  @offered @raises("IndexOutOfBoundsException") def updated(index: Int, elem: A): List[A] = {
    require(0 <= index && index < xs.length)
    if (index == 0) elem :: xs.tail else xs.head :: xs.tail.updated(index - 1, elem)
  }.ensuring(changed => changed.length == xs.length && changed(index) == elem)

  def padTo(len: Int, elem: A): List[A] = if (len > xs.length) xs ++ List.fill(len - xs.length)(elem) else xs

  def patch(from: Int, other: List[A], replaced: Int): List[A] = xs.take(from) ++ other ++ xs.drop(from).drop(replaced)

  def slice(from: Int, until: Int): List[A] = xs.take(until).drop(from)
  def splitAt(n: Int): (List[A], List[A]) = (xs.take(n), xs.drop(n))
  def span(p: A => Boolean): (List[A], List[A]) = (xs.takeWhile(p), xs.dropWhile(p))
  @offered def takeRight(n: Int): List[A] = if (n <= 0) Nil else xs.drop(xs.length - n)
  @offered def dropRight(n: Int): List[A] = if (n <= 0) xs else xs.take(xs.length - n)

  def indexWhere(p: A => Boolean): Int = {
    if (xs.isEmpty) -1
    else if (p(xs.head)) 0
    else {
      val later = xs.tail.indexWhere(p)
      if (later < 0) -1 else later + 1
    }
  }.ensuring(index => -1 <= index && index < xs.length)

  @offered def indexOf(elem: A): Int = {
    if (xs.isEmpty) -1
    else if (elem == xs.head) 0
    else {
      val later = xs.tail.indexOf(elem)
      if (later < 0) -1 else later + 1
    }
  }.ensuring(index => -1 <= index && index < xs.length && (index >= 0) == xs.toSet.contains(elem))

  def indexWhere(p: A => Boolean, from: Int): Int = shifted(xs.drop(from).indexWhere(p), from)
  def indexOf(elem: A, from: Int): Int = shifted(xs.drop(from).indexOf(elem), from)

  def lastIndexWhere(p: A => Boolean): Int = {
    val fromEnd = xs.reverse.indexWhere(p)
    if (fromEnd < 0) -1 else xs.length - 1 - fromEnd
  }

  def lastIndexOf(elem: A): Int = xs.lastIndexWhere(other => elem == other)
  def findLast(p: A => Boolean): Option[A] = xs.reverse.find(p)

  def sameElements(that: List[A]): Boolean = xs == that
  def startsWith(that: List[A]): Boolean = xs.take(that.length) == that
  def endsWith(that: List[A]): Boolean = xs.takeRight(that.length) == that
  def containsSlice(that: List[A]): Boolean = xs.indexOfSlice(that) >= 0

  def indexOfSlice(that: List[A]): Int = {
    if (xs.startsWith(that)) 0
    else if (xs.isEmpty) -1
    else {
      val later = xs.tail.indexOfSlice(that)
      if (later < 0) -1 else later + 1
    }
  }.ensuring(index => -1 <= index && index <= xs.length - that.length || index == -1)

  def corresponds[B](that: List[B])(p: (A, B) => Boolean): Boolean =
    if (xs.isEmpty || that.isEmpty) xs.isEmpty == that.isEmpty else p(xs.head, that.head) && xs.tail.corresponds(that.tail)(p)

  def zipWithIndex: List[(A, Int)] = numbered(xs, 0)

  def zipAll[B](that: List[B], thisElem: A, thatElem: B): List[(A, B)] =
    xs.padTo(that.length, thisElem).zip(that.padTo(xs.length, thatElem))

  def collect[B](pf: PartialFunction[A, B]): List[B] = xs.flatMap(x => pf.lift(x).toList)

  def collectFirst[B](pf: PartialFunction[A, B]): Option[B] =
    if (xs.isEmpty) None else if (pf.isDefinedAt(xs.head)) pf.lift(xs.head) else xs.tail.collectFirst(pf)

  def partitionMap[L, R](f: A => Either[L, R]): (List[L], List[R]) = {
    val results = xs.map(f)
    (results.flatMap(result => result.swap.toOption.toList), results.flatMap(result => result.toOption.toList))
  }

  def fold(z: A)(op: (A, A) => A): A = xs.foldLeft(z)(op)
  def scan(z: A)(op: (A, A) => A): List[A] = xs.scanLeft(z)(op)

  def scanLeft[B](z: B)(op: (B, A) => B): List[B] = {
    z :: (if (xs.isEmpty) Nil else xs.tail.scanLeft(op(z, xs.head))(op))
  }.ensuring(folds => folds.length == xs.length + 1)

  def scanRight[B](z: B)(op: (A, B) => B): List[B] = xs.reverse.scanLeft(z)((done, x) => op(x, done)).reverse

  @raises("UnsupportedOperationException") def reduce(op: (A, A) => A): A = {
    require(xs.nonEmpty)
    xs.tail.foldLeft(xs.head)(op)
  }

  @raises("UnsupportedOperationException") def reduceLeft(op: (A, A) => A): A = {
    require(xs.nonEmpty)
    xs.reduce(op)
  }

  @raises("UnsupportedOperationException") def reduceRight(op: (A, A) => A): A = {
    require(xs.nonEmpty)
    xs.init.foldRight(xs.last)(op)
  }

  def reduceOption(op: (A, A) => A): Option[A] = if (xs.isEmpty) None else Some(xs.reduce(op))
  def reduceLeftOption(op: (A, A) => A): Option[A] = xs.reduceOption(op)

  /** Stable, as the real one is. */
  @offered def sorted(implicit ord: Ordering[A]): List[A] = {
    if (xs.isEmpty) xs else inserted(xs.head, xs.tail.sorted(ord), ord)
  }.ensuring(result => result.length == xs.length && result.toSet == xs.toSet)

  def sortBy[B](f: A => B)(implicit ord: Ordering[B]): List[A] = xs.sorted(ord.on(f))
  def sortWith(lt: (A, A) => Boolean): List[A] = xs.sorted(Ordering.fromLessThan(lt))

  @offered @raises("UnsupportedOperationException") def max(implicit ord: Ordering[A]): A = {
    require(xs.nonEmpty)
    if (xs.tail.isEmpty) xs.head else ord.max(xs.head, xs.tail.max(ord))
  }.ensuring(greatest => xs.toSet.contains(greatest))

  @offered @raises("UnsupportedOperationException") def min(implicit ord: Ordering[A]): A = {
    require(xs.nonEmpty)
    if (xs.tail.isEmpty) xs.head else ord.min(xs.head, xs.tail.min(ord))
  }.ensuring(least => xs.toSet.contains(least))

  @raises("UnsupportedOperationException") def maxBy[B](f: A => B)(implicit ord: Ordering[B]): A = {
    require(xs.nonEmpty)
    xs.max(ord.on(f))
  }

  @raises("UnsupportedOperationException") def minBy[B](f: A => B)(implicit ord: Ordering[B]): A = {
    require(xs.nonEmpty)
    xs.min(ord.on(f))
  }

  @offered def maxOption(implicit ord: Ordering[A]): Option[A] = if (xs.isEmpty) None else Some(xs.max(ord))
  @offered def minOption(implicit ord: Ordering[A]): Option[A] = if (xs.isEmpty) None else Some(xs.min(ord))
  def maxByOption[B](f: A => B)(implicit ord: Ordering[B]): Option[A] = xs.maxOption(ord.on(f))
  def minByOption[B](f: A => B)(implicit ord: Ordering[B]): Option[A] = xs.minOption(ord.on(f))

  def distinctBy[B](f: A => B): List[A] =
    if (xs.isEmpty) xs else xs.head :: xs.tail.distinctBy(f).filter(other => f(other) != f(xs.head))

  def diff(that: List[A]): List[A] = that.foldLeft(xs)((left, x) => withoutFirst(left, x))

  def intersect(that: List[A]): List[A] =
    if (xs.isEmpty) xs
    else if (that.contains(xs.head)) xs.head :: xs.tail.intersect(withoutFirst(that, xs.head))
    else xs.tail.intersect(that)

  def groupBy[K](f: A => K): Map[K, List[A]] = xs.groupMap(f)(x => x)

  def groupMap[K, B](key: A => K)(f: A => B): Map[K, List[B]] =
    xs.foldRight(Map.empty[K, List[B]])((x, groups) => groups.updated(key(x), f(x) :: groups.getOrElse(key(x), Nil)))

  def groupMapReduce[K, B](key: A => K)(f: A => B)(reduce: (B, B) => B): Map[K, B] =
    xs.foldLeft(Map.empty[K, B]) { (groups, x) =>
      groups.updated(key(x), if (groups.contains(key(x))) reduce(groups(key(x)), f(x)) else f(x))
    }

  // That of an array does not fail, but is endless.
  def grouped(size: Int): Iterator[List[A]] = {
    require(size > 0)
    xs.sliding(size, size)
  }

  @raises("IllegalArgumentException") def sliding(size: Int): Iterator[List[A]] = {
    require(size > 0)
    xs.sliding(size, 1)
  }

  @raises("IllegalArgumentException") def sliding(size: Int, step: Int): Iterator[List[A]] = {
    require(size > 0 && step > 0)
    windows(xs, size, step).iterator
  }

  def tails: Iterator[List[A]] = suffixes(xs).iterator
  def inits: Iterator[List[A]] = suffixes(xs.reverse).map(suffix => suffix.reverse).iterator

  def combinations(n: Int): Iterator[List[A]] = choices(twinsTogether(xs), n).iterator
  def permutations: Iterator[List[A]] = orders(twinsTogether(xs), xs.length).iterator
}

extension (xs: List[Char]) @offered def mkString: String = textOf(xs)

extension [A](xs: List[A]) {
  def mkString(using shown: Shown[A]): String = xs.mkString("")(using shown)
  def mkString(start: String, sep: String, end: String)(using shown: Shown[A]): String =
    start + xs.mkString(sep)(using shown) + end

  def mkString(sep: String)(using shown: Shown[A]): String =
    if (xs.isEmpty) ""
    else if (xs.tail.isEmpty) shown.text(xs.head)
    else shown.text(xs.head) + sep + xs.tail.mkString(sep)(using shown)
}

extension [A](xss: List[List[A]]) {
  @offered def flatten: List[A] = if (xss.isEmpty) Nil else xss.head ++ xss.tail.flatten

  /** An array of ragged arrays is no error on the JVM, and is one here. */
  def transpose: List[List[A]] = {
    require(xss.isEmpty || xss.forall(row => row.length == xss.head.length))
    if (xss.isEmpty) Nil else List.tabulate(xss.head.length)(column => xss.flatMap(row => row.lift(column).toList))
  }
}

extension [A](xs: List[Option[A]]) def flatten: List[A] = xs.flatMap(x => x.toList)
extension [A](xs: List[Set[A]]) def flatten: List[A] = xs.flatMap(x => x.toList)
extension (xs: List[String]) def flatten: List[Char] = xs.flatMap(x => x.toList)

extension [A, B](pairs: List[(A, B)]) {
  def unzip: (List[A], List[B]) = (pairs.map(pair => pair._1), pairs.map(pair => pair._2))

  def toMap: Map[A, B] =
    if (pairs.isEmpty) Map.empty[A, B]
    else if (pairs.tail.toMap.contains(pairs.head._1)) pairs.tail.toMap
    else pairs.tail.toMap + pairs.head
}

extension (xs: List[Int]) @mayOverflow def product: Int = if (xs.isEmpty) 1 else xs.head * xs.tail.product
extension (xs: List[BigInt]) def product: BigInt = if (xs.isEmpty) 1 else xs.head * xs.tail.product

extension (xs: List[Long]) {
  @offered @mayOverflow def sum: Long = if (xs.isEmpty) 0L else xs.head + xs.tail.sum
  @mayOverflow def product: Long = if (xs.isEmpty) 1L else xs.head * xs.tail.product
}

// Rounding depends on the order, which is from the left.
extension (xs: List[Double]) {
  def sum: Double = xs.foldLeft(0.0)((total, x) => total + x)
  def product: Double = xs.foldLeft(1.0)((total, x) => total * x)
}

@wrapping def shifted(index: Int, from: Int): Int = if (index < 0 || from < 0) index else index + from

@wrapping def numbered[A](xs: List[A], first: Int): List[(A, Int)] = {
  if (xs.isEmpty) Nil else (xs.head, first) :: numbered(xs.tail, first + 1)
}.ensuring(pairs => pairs.length == xs.length)

def inserted[A](x: A, xs: List[A], ord: Ordering[A]): List[A] = {
  if (xs.isEmpty || ord.lteq(x, xs.head)) x :: xs else xs.head :: inserted(x, xs.tail, ord)
}.ensuring(result => result.length == xs.length + 1 && result.toSet == xs.toSet + x)

def withoutFirst[A](xs: List[A], x: A): List[A] =
  if (xs.isEmpty) xs else if (xs.head == x) xs.tail else xs.head :: withoutFirst(xs.tail, x)

/** A last window that is short is left out if it has nothing new. */
def windows[A](xs: List[A], size: Int, step: Int): List[List[A]] = {
  require(step > 0)
  decreases(xs.length)
  if (xs.isEmpty) Nil else xs.take(size) :: (if (xs.length <= size) Nil else windows(xs.drop(step), size, step))
}

def suffixes[A](xs: List[A]): List[List[A]] = xs :: (if (xs.isEmpty) Nil else suffixes(xs.tail))

def twinsTogether[A](xs: List[A]): List[A] = xs.distinct.flatMap(x => xs.filter(other => other == x))

def choices[A](xs: List[A], n: Int): List[List[A]] =
  if (n == 0) List(Nil)
  else if (n < 0 || xs.isEmpty) Nil
  else choices(xs.tail, n - 1).map(rest => xs.head :: rest) ++ choices(xs.tail, n).filterNot(_.contains(xs.head))

def orders[A](xs: List[A], length: Int): List[List[A]] =
  if (length <= 0) List(Nil)
  else xs.distinct.flatMap(x => orders(withoutFirst(xs, x), length - 1).map(rest => x :: rest))
