package stainless.covcollection

import stainless.annotation.*
import stainless.lang.{Set, decreases}

/** A covariant list. Its methods count with `Int` and stop at `Int.MaxValue`; those with a leading `b` use `BigInt`. */
sealed abstract class List[+T] {
  def isEmpty: Boolean = !nonEmpty

  def nonEmpty: Boolean = this match {
    case _ :: _ => true
    case _ => false
  }

  def head: T = {
    require(nonEmpty)
    (this: @unchecked) match { case first :: _ => first }
  }

  def tail: List[T] = {
    require(nonEmpty)
    (this: @unchecked) match { case _ :: rest => rest }
  }

  def bsize: BigInt = {
    if (isEmpty) BigInt(0) else tail.bsize + 1
  }.ensuring(count => count >= 0)

  def blength: BigInt = bsize

  def size: Int = {
    if (isEmpty) 0 else List.oneMore(tail.size)
  }.ensuring(count => count >= 0)

  def length: Int = size

  def content[U >: T]: Set[U] = if (isEmpty) Set.empty[U] else tail.content + head

  def toSet[U >: T]: Set[U] = content

  def contains[U >: T](v: U): Boolean = {
    nonEmpty && (head == v || tail.contains(v))
  }.ensuring(found => found == content.contains(v))

  def last: T = {
    require(nonEmpty)
    if (tail.isEmpty) head else tail.last
  }.ensuring(element => contains(element))

  def init: List[T] = {
    require(nonEmpty)
    if (tail.isEmpty) tail else head :: tail.init
  }.ensuring(shorter => shorter.isWithin(this) && shorter.bsize == bsize - 1)

  def headOption: Option[T] = if (isEmpty) None else Some(head)

  def lastOption: Option[T] = if (isEmpty) None else Some(last)

  def tailOption: Option[List[T]] = if (isEmpty) None else Some(tail)

  def apply(index: Int): T = {
    require(0 <= index && index < size)
    if (index == 0) head else tail.apply(index - 1)
  }.ensuring(element => contains(element))

  def bapply(index: BigInt): T = {
    require(0 <= index && index < bsize)
    if (index == 0) head else tail.bapply(index - 1)
  }.ensuring(element => contains(element))

  def ::[U >: T](elem: U): List[U] = new ::(elem, this)

  def ++[U >: T](that: List[U]): List[U] = {
    if (isEmpty) that else head :: (tail ++ that)
  }.ensuring { joined =>
    joined.bsize == bsize + that.bsize &&
    joined.size == (if (size > Int.MaxValue - that.size) Int.MaxValue else size + that.size) &&
    joined.content == content ++ that.content &&
    (that.nonEmpty || joined == this)
  }

  def :+[U >: T](t: U): List[U] = {
    if (isEmpty) t :: Nil else head :: (tail :+ t)
  }.ensuring { longer =>
    longer.bsize == bsize + 1 &&
    longer.size == List.oneMore(size) &&
    longer.content == content + t &&
    longer == this ++ (t :: Nil)
  }

  def reverse: List[T] = {
    if (isEmpty) this else tail.reverse :+ head
  }.ensuring(reversed => reversed.bsize == bsize && reversed.size == size && reversed.content == content)

  def take(i: Int): List[T] = {
    require(i >= 0)
    if (isEmpty || i == 0) Nil else head :: tail.take(i - 1)
  }.ensuring(taken => taken.content.subsetOf(content) && taken.size == (if (i < size) i else size))

  def btake(i: BigInt): List[T] = {
    require(i >= 0)
    if (isEmpty || i == 0) Nil else head :: tail.btake(i - 1)
  }.ensuring(taken => taken.content.subsetOf(content) && taken.bsize == (if (i < bsize) i else bsize))

  def drop(i: Int): List[T] = {
    require(i >= 0)
    if (isEmpty || i == 0) this else tail.drop(i - 1)
  }.ensuring(left => left.content.subsetOf(content))

  def bdrop(i: BigInt): List[T] = {
    require(i >= 0)
    if (isEmpty || i == 0) this else tail.bdrop(i - 1)
  }.ensuring(left => left.content.subsetOf(content) && left.bsize == (if (i < bsize) bsize - i else BigInt(0)))

  def slice(from: Int, to: Int): List[T] = {
    require(0 <= from && from <= to && to <= size)
    if (from == 0) take(to) else tail.slice(from - 1, to - 1)
  }.ensuring(part => part.content.subsetOf(content) && part.size == to - from)

  def bslice(from: BigInt, to: BigInt): List[T] = {
    require(0 <= from && from <= to && to <= bsize)
    bdrop(from).btake(to - from)
  }

  def evenSplit: (List[T], List[T]) = (take(size / 2), drop(size / 2))

  def updated[U >: T](i: Int, y: U): List[U] = {
    require(0 <= i && i < size)
    if (i == 0) y :: tail else head :: tail.updated(i - 1, y)
  }

  def bupdated[U >: T](i: BigInt, y: U): List[U] = {
    require(0 <= i && i < bsize)
    if (i == 0) y :: tail else head :: tail.bupdated(i - 1, y)
  }

  /** Without any occurrence of `e`. */
  def -[U >: T](e: U): List[U] = {
    if (isEmpty) Nil else if (head == e) tail - e else head :: (tail - e)
  }.ensuring(left => left.isWithin(this) && left.content == content - e)

  def --[U >: T](that: List[U]): List[U] = {
    if (isEmpty) Nil else if (that.contains(head)) tail -- that else head :: (tail -- that)
  }.ensuring(left => left.isWithin(this) && left.content == content -- that.content)

  def &[U >: T](that: List[U]): List[U] = {
    if (isEmpty) Nil else if (that.contains(head)) head :: (tail & that) else tail & that
  }.ensuring(common => common.isWithin(this) && common.content == (content & that.content))

  /** The first occurrence of each element. */
  def unique: List[T] = if (isEmpty) this else head :: (tail.unique - head)

  /** The position of the first `elem`, or -1. */
  def indexOf[U >: T](elem: U): Int = {
    if (!contains(elem)) -1 else if (head == elem) 0 else List.oneMore(tail.indexOf(elem))
  }.ensuring(position => position >= -1 && position <= size && (position >= 0) == contains(elem))

  def bindexOf[U >: T](elem: U): BigInt = {
    if (!contains(elem)) BigInt(-1) else if (head == elem) BigInt(0) else tail.bindexOf(elem) + 1
  }.ensuring(position => position >= -1 && position < bsize && (position >= 0) == contains(elem))

  def zip[B](that: List[B]): List[(T, B)] = {
    if (isEmpty || that.isEmpty) Nil else (head, that.head) :: tail.zip(that.tail)
  }.ensuring { pairs =>
    pairs.size == (if (size < that.size) size else that.size) &&
    pairs.bsize == (if (bsize < that.bsize) bsize else that.bsize)
  }

  def map[R](f: T => R): List[R] = {
    if (isEmpty) Nil else f(head) :: tail.map(f)
  }.ensuring(changed => changed.size == size && changed.bsize == bsize)

  def flatMap[R](f: T => List[R]): List[R] = if (isEmpty) Nil else f(head) ++ tail.flatMap(f)

  def filter(p: T => Boolean): List[T] = {
    if (isEmpty) this else if (p(head)) head :: tail.filter(p) else tail.filter(p)
  }.ensuring(kept => kept.isWithin(this) && kept.forall(p))

  def withFilter(p: T => Boolean): List[T] = filter(p)

  def filterNot(p: T => Boolean): List[T] = filter(element => !p(element))

  def partition(p: T => Boolean): (List[T], List[T]) = (filter(p), filterNot(p))

  def takeWhile(p: T => Boolean): List[T] = {
    if (nonEmpty && p(head)) head :: tail.takeWhile(p) else Nil
  }.ensuring(taken => taken.isWithin(this) && taken.forall(p))

  def dropWhile(p: T => Boolean): List[T] = {
    if (nonEmpty && p(head)) tail.dropWhile(p) else this
  }.ensuring(left => left.isWithin(this) && (left.isEmpty || !p(left.head)))

  def count(p: T => Boolean): Int = filter(p).size

  def bcount(p: T => Boolean): BigInt = filter(p).bsize

  def find(p: T => Boolean): Option[T] = {
    if (isEmpty) None else if (p(head)) Some(head) else tail.find(p)
  }.ensuring(found => found.isEmpty || (contains(found.get) && p(found.get)))

  def forall(p: T => Boolean): Boolean = isEmpty || (p(head) && tail.forall(p))

  def exists(p: T => Boolean): Boolean = nonEmpty && (p(head) || tail.exists(p))

  def foldLeft[R](z: R)(f: (R, T) => R): R = if (isEmpty) z else tail.foldLeft(f(z, head))(f)

  def foldRight[R](z: R)(f: (T, R) => R): R = if (isEmpty) z else f(head, tail.foldRight(z)(f))

  /** `z`, then the fold of each longer prefix. */
  def scanLeft[R](z: R)(f: (R, T) => R): List[R] = {
    z :: (if (isEmpty) Nil else tail.scanLeft(f(z, head))(f))
  }.ensuring(folds => folds.nonEmpty)

  /** What is known of a list that was made by leaving out elements of `whole`. */
  private def isWithin[U >: T](whole: List[U]): Boolean =
    size <= whole.size && bsize <= whole.bsize && content.subsetOf(whole.content)
}

case object Nil extends List[Nothing]

final case class ::[+T](first: T, next: List[T]) extends List[T]

object List {
  @intrinsic("list")
  def apply[T](elements: T*): List[T] = elements.foldRight[List[T]](Nil)(_ :: _)

  def empty[T]: List[T] = Nil

  def fill[T](n: Int)(x: T): List[T] = {
    if (n > 0) x :: fill(n - 1)(x) else Nil
  }.ensuring(filled => if (n > 0) filled.size == n && filled.content == Set(x) else filled.isEmpty)

  def bfill[T](n: BigInt)(x: T): List[T] = {
    if (n > 0) x :: bfill(n - 1)(x) else Nil
  }.ensuring(filled => if (n > 0) filled.bsize == n && filled.content == Set(x) else filled.isEmpty)

  def range(start: Int, until: Int): List[Int] = {
    require(start <= until && (start >= 0 || until <= start + Int.MaxValue))
    decreases(until - start)
    if (start == until) Nil else start :: range(start + 1, until)
  }.ensuring(numbers => numbers.size == until - start)

  def brange(start: BigInt, until: BigInt): List[BigInt] = {
    require(start <= until)
    decreases(until - start)
    if (start == until) Nil else start :: brange(start + 1, until)
  }.ensuring(numbers => numbers.bsize == until - start)

  def mkString[T](l: List[T], mid: String, f: T => String): String =
    if (l.isEmpty) "" else if (l.tail.isEmpty) f(l.head) else f(l.head) + mid + mkString(l.tail, mid, f)

  private def oneMore(count: Int): Int = if (count < Int.MaxValue) count + 1 else count
}
