package leon.collection

import leon.annotation._
import leon.lang._

/** A finite list. Unlike Scala's, it is invariant, counts with `BigInt`, and `Nil()` is a case class.
  *
  * The postconditions are all that a proof knows of these methods without unfolding them.
  */
sealed abstract class List[T] {
  def isEmpty: Boolean = !nonEmpty

  def nonEmpty: Boolean = this match {
    case Cons(_, _) => true
    case _ => false
  }

  def size: BigInt = {
    this match {
      case Cons(_, rest) => rest.size + 1
      case _ => BigInt(0)
    }
  } ensuring { count => count >= 0 }

  def length: BigInt = size

  def content: Set[T] = this match {
    case Cons(first, rest) => rest.content + first
    case _ => Set.empty[T]
  }

  def contains(wanted: T): Boolean = {
    this match {
      case Cons(first, rest) => first == wanted || rest.contains(wanted)
      case _ => false
    }
  } ensuring { found => found == content.contains(wanted) }

  def head: T = {
    require(nonEmpty)
    (this: @unchecked) match { case Cons(first, _) => first }
  }

  def tail: List[T] = {
    require(nonEmpty)
    (this: @unchecked) match { case Cons(_, rest) => rest }
  }

  def last: T = {
    require(nonEmpty)
    if (tail.isEmpty) head else tail.last
  }

  def init: List[T] = {
    require(nonEmpty)
    if (tail.isEmpty) tail else head :: tail.init
  } ensuring { shorter => shorter.size == size - 1 && shorter.content.subsetOf(content) }

  def headOption: Option[T] = if (isEmpty) None[T]() else Some(head)

  def lastOption: Option[T] = if (isEmpty) None[T]() else Some(last)

  def apply(position: BigInt): T = {
    require(position >= 0 && position < size)
    if (position > 0) tail.apply(position - 1) else head
  }

  def ::(first: T): List[T] = Cons(first, this)

  def :+(added: T): List[T] = {
    this match {
      case Cons(first, rest) => first :: (rest :+ added)
      case _ => added :: this
    }
  } ensuring { longer => longer.size == size + 1 && longer.content == content + added }

  def ++(suffix: List[T]): List[T] = {
    this match {
      case Cons(first, rest) => first :: (rest ++ suffix)
      case _ => suffix
    }
  } ensuring { joined =>
    joined.size == size + suffix.size &&
    joined.content == content ++ suffix.content &&
    (suffix.nonEmpty || joined == this)
  }

  def reverse: List[T] = {
    this match {
      case Cons(first, rest) => rest.reverse :+ first
      case _ => this
    }
  } ensuring { reversed => reversed.size == size && reversed.content == content }

  private def reverseQuickly: List[T] = foldLeft[List[T]](Nil[T]())((done, next) => next :: done)

  def take(count: BigInt): List[T] = {
    this match {
      case Cons(first, rest) if count > 0 => first :: rest.take(count - 1)
      case _ => Nil[T]()
    }
  } ensuring { taken =>
    taken.content.subsetOf(content) &&
    taken.size == (if (count < 0) BigInt(0) else if (count > size) size else count)
  }

  def drop(count: BigInt): List[T] = {
    this match {
      case Cons(_, rest) if count > 0 => rest.drop(count - 1)
      case _ => this
    }
  } ensuring { left =>
    left.content.subsetOf(content) &&
    left.size == (if (count < 0) size else if (count > size) BigInt(0) else size - count)
  }

  /** Without any occurrence of `unwanted`. */
  def -(unwanted: T): List[T] = {
    this match {
      case Cons(first, rest) => if (first == unwanted) rest - unwanted else first :: (rest - unwanted)
      case _ => this
    }
  } ensuring { left => left.size <= size && left.content == content - unwanted }

  /** Without the elements of `unwanted`. */
  def --(unwanted: List[T]): List[T] = {
    unwanted match {
      case Cons(first, rest) => (this - first) -- rest
      case _ => this
    }
  } ensuring { left => left.size <= size && left.content == content -- unwanted.content }

  /** The position of the first `wanted`, or -1. */
  def indexOf(wanted: T): BigInt = {
    this match {
      case Cons(first, _) if first == wanted => BigInt(0)
      case Cons(_, rest) if rest.contains(wanted) => rest.indexOf(wanted) + 1
      case _ => BigInt(-1)
    }
  } ensuring { position => position >= -1 && position < size && (position >= 0) == contains(wanted) }

  def zip[U](other: List[U]): List[(T, U)] = {
    if (isEmpty || other.isEmpty) Nil[(T, U)]()
    else Cons((head, other.head), tail.zip(other.tail))
  } ensuring { pairs => pairs.size == (if (size < other.size) size else other.size) }

  def map[R](change: T => R): List[R] = {
    this match {
      case Cons(first, rest) => Cons(change(first), rest.map(change))
      case _ => Nil[R]()
    }
  } ensuring { changed => changed.size == size }

  def flatMap[R](expand: T => List[R]): List[R] = this match {
    case Cons(first, rest) => expand(first) ++ rest.flatMap(expand)
    case _ => Nil[R]()
  }

  def filter(keep: T => Boolean): List[T] = {
    this match {
      case Cons(first, rest) => if (keep(first)) first :: rest.filter(keep) else rest.filter(keep)
      case _ => this
    }
  } ensuring { kept => kept.size <= size && kept.content.subsetOf(content) && kept.forall(keep) }

  def count(test: T => Boolean): BigInt = filter(test).size

  def find(test: T => Boolean): Option[T] = this match {
    case Cons(first, rest) => if (test(first)) Some(first) else rest.find(test)
    case _ => None[T]()
  }

  def forall(test: T => Boolean): Boolean = this match {
    case Cons(first, rest) => test(first) && rest.forall(test)
    case _ => true
  }

  def exists(test: T => Boolean): Boolean = this match {
    case Cons(first, rest) => test(first) || rest.exists(test)
    case _ => false
  }

  def foldLeft[R](start: R)(step: (R, T) => R): R = this match {
    case Cons(first, rest) => rest.foldLeft(step(start, first))(step)
    case _ => start
  }

  def foldRight[R](end: R)(step: (T, R) => R): R = this match {
    case Cons(first, rest) => step(first, rest.foldRight(end)(step))
    case _ => end
  }

  /** `start`, then the fold of each longer prefix. */
  def scanLeft[R](start: R)(step: (R, T) => R): List[R] = {
    this match {
      case Cons(first, rest) => start :: rest.scanLeft(step(start, first))(step)
      case _ => start :: Nil[R]()
    }
  } ensuring { folds => folds.nonEmpty }

  /** The fold of each suffix, the longest first. */
  @onDemand
  def scanRight[R](z: R)(f: (T, R) => R): List[R] = {
    if (isEmpty) z :: Nil[R]()
    else {
      val later = tail.scanRight(z)(f)
      f(head, later.head) :: later
    }
  } ensuring { folds => folds.nonEmpty }

  @onDemand
  def toSet: Set[T] = content

  @onDemand
  def tailOption: Option[List[T]] = if (isEmpty) None[List[T]]() else Some(tail)

  @onDemand
  def updated(i: BigInt, y: T): List[T] = {
    require(0 <= i && i < size)
    if (i == 0) y :: tail else head :: tail.updated(i - 1, y)
  } ensuring { changed => changed.size == size && changed(i) == y }

  @onDemand
  def slice(from: BigInt, to: BigInt): List[T] = {
    require(0 <= from && from <= to && to <= size)
    drop(from).take(to - from)
  }

  @onDemand
  def splitAtIndex(index: BigInt): (List[T], List[T]) = {
    if (isEmpty || index <= 0) (Nil[T](), this)
    else {
      val parts = tail.splitAtIndex(index - 1)
      (head :: parts._1, parts._2)
    }
  } ensuring { parts => parts._1 == take(index) && parts._2 == drop(index) && parts._1 ++ parts._2 == this }

  /** An odd element goes to the second half. */
  @onDemand
  def evenSplit: (List[T], List[T]) = (take(size / 2), drop(size / 2))

  /** The stretches between the elements that are in `seps`, empty ones too. */
  @onDemand
  def split(seps: List[T]): List[List[T]] = {
    if (isEmpty) this :: Nil[List[T]]()
    else {
      val later = tail.split(seps)
      if (seps.contains(head)) Nil[T]() :: later else (head :: later.head) :: later.tail
    }
  } ensuring { stretches => stretches.nonEmpty }

  /** Unlike Scala's, it takes a separator, not a position. */
  @onDemand
  def splitAt(e: T): List[List[T]] = split(e :: Nil[T]())

  /** Pieces of `s` elements. The last may be shorter. */
  @onDemand
  def chunks(s: BigInt): List[List[T]] = {
    require(s > 0)
    decreases(size)
    if (isEmpty) Nil[List[T]]() else take(s) :: drop(s).chunks(s)
  }

  /** A negative `pos` counts from the end. */
  @onDemand
  def insertAt(pos: BigInt, l: List[T]): List[T] = {
    require(-size <= pos && pos <= size)
    spliceIn(pos, l)
  }

  @onDemand
  def insertAt(pos: BigInt, e: T): List[T] = {
    require(-size <= pos && pos <= size)
    spliceIn(pos, e :: Nil[T]())
  } ensuring { longer => longer.size == size + 1 && longer.content == content + e }

  // Margay refuses `insertAt` with a list, as both overloads may fit, so neither calls the other.
  @onDemand
  private def spliceIn(position: BigInt, added: List[T]): List[T] = {
    require(-size <= position && position <= size)
    val before = if (position < 0) position + size else position
    if (before == 0) added ++ this else head :: tail.spliceIn(before - 1, added)
  } ensuring { longer => longer.size == size + added.size && longer.content == content ++ added.content }

  /** Writes `l` over the elements from `pos` on, and past the end if need be. A negative `pos` counts from the end. */
  @onDemand
  def replaceAt(pos: BigInt, l: List[T]): List[T] = {
    require(-size <= pos && pos <= size)
    val before = if (pos < 0) pos + size else pos
    if (before == 0) l ++ drop(l.size) else head :: tail.replaceAt(before - 1, l)
  } ensuring { changed => changed.content.subsetOf(content ++ l.content) }

  @onDemand
  def replace(from: T, to: T): List[T] = {
    if (isEmpty) this else (if (head == from) to else head) :: tail.replace(from, to)
  } ensuring { changed =>
    changed.size == size && changed.content == (if (content.contains(from)) content - from + to else content)
  }

  @onDemand
  def padTo(s: BigInt, e: T): List[T] = {
    if (s <= 0) this
    else if (isEmpty) e :: padTo(s - 1, e)
    else head :: tail.padTo(s - 1, e)
  } ensuring { padded => if (s > size) padded.size == s && padded.content == content + e else padded == this }

  /** Moves `s` elements from the front to the back, or the other way if `s` is negative. */
  @onDemand
  def rotate(s: BigInt): List[T] = {
    if (isEmpty) this
    else {
      val moved = s.mod(size)
      drop(moved) ++ take(moved)
    }
  } ensuring { rotated => rotated.size == size }

  @onDemand
  def &(that: List[T]): List[T] = {
    if (isEmpty) this
    else if (that.contains(head)) head :: (tail & that)
    else tail & that
  } ensuring { common => common.size <= size && common.content == (content & that.content) }

  /** The first occurrence of each element. */
  @onDemand
  def unique: List[T] = if (isEmpty) this else head :: (tail.unique - head)

  @onDemand
  def takeWhile(p: T => Boolean): List[T] = {
    if (nonEmpty && p(head)) head :: tail.takeWhile(p) else Nil[T]()
  } ensuring { taken => taken.forall(p) && taken.size <= size && taken.content.subsetOf(content) }

  @onDemand
  def dropWhile(p: T => Boolean): List[T] = {
    if (nonEmpty && p(head)) tail.dropWhile(p) else this
  } ensuring { left => left.size <= size && left.content.subsetOf(content) && (left.isEmpty || !p(left.head)) }

  @onDemand
  def withFilter(p: T => Boolean): List[T] = filter(p)

  @onDemand
  def filterNot(p: T => Boolean): List[T] = filter(element => !p(element))

  @onDemand
  def partition(p: T => Boolean): (List[T], List[T]) = (filter(p), filterNot(p))

  /** The position of the first element that passes `p`, or -1. */
  @onDemand
  def indexWhere(p: T => Boolean): BigInt = {
    if (isEmpty) BigInt(-1)
    else if (p(head)) BigInt(0)
    else {
      val later = tail.indexWhere(p)
      if (later < 0) later else later + 1
    }
  } ensuring { position => position >= -1 && position < size && (position >= 0) == exists(p) }

  @onDemand
  def groupBy[R](f: T => R): Map[R, List[T]] = this match {
    case Cons(first, rest) =>
      val key = f(first)
      val groups = rest.groupBy(f)
      groups.updated(key, first :: groups.getOrElse(key, Nil[T]()))
    case _ => Map.empty[R, List[T]]
  }
}

case class Cons[T](h: T, t: List[T]) extends List[T]

case class Nil[T]() extends List[T]

object List {
  @intrinsic("list")
  def apply[T](elements: T*): List[T] = elements.foldRight[List[T]](Nil[T]())(Cons(_, _))

  def empty[T]: List[T] = Nil[T]()

  def fill[T](count: BigInt)(element: T): List[T] = {
    if (count > 0) element :: fill(count - 1)(element) else empty[T]
  } ensuring { filled => filled.size == (if (count > 0) count else BigInt(0)) }

  def mkString[T](list: List[T], separator: String, show: T => String): String = list match {
    case Cons(only, Nil()) => show(only)
    case Cons(first, rest) => show(first) + separator + mkString(rest, separator, show)
    case _ => ""
  }

  // Only Stainless has `range` and `ifill`. They are here because a companion cannot span files.
  @onDemand
  def range(start: BigInt, until: BigInt): List[BigInt] = {
    require(start <= until)
    decreases(until - start)
    if (start == until) empty[BigInt] else start :: range(start + 1, until)
  } ensuring { numbers => numbers.size == until - start }

  @onDemand
  def ifill[T](n: Int)(x: T): List[T] = {
    if (n > 0) x :: ifill(n - 1)(x) else empty[T]
  } ensuring { filled => filled.content == (if (n > 0) Set(x) else Set.empty[T]) }
}

@ignore
object :: {
  def unapply[T](list: List[T]): scala.Option[(T, List[T])] =
    if (list.isEmpty) scala.None else scala.Some((list.head, list.tail))
}
