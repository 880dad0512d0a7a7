package scala

/** Scala's `List`, whose methods serve every other sequence too. More of them are in `members`.
  *
  * A parameter that is declared a `List` takes any collection. In a result, `List` stands for the class of the
  * receiver, unless the method is marked `@exact`.
  */
@intrinsic("List")
sealed abstract class List[+A] extends Seq[A] {
  def isEmpty: Boolean = !nonEmpty

  def nonEmpty: Boolean = this match {
    case _ :: _ => true
    case _ => false
  }

  /** The postcondition is an axiom: a collection is taken to have fewer than 2^31 elements. */
  @role("length") def length: Int = {
    this match {
      case _ :: rest => rest.length + 1
      case _ => 0
    }
  }.ensuring(count => count >= 0)

  def size: Int = length

  @role("content") def toSet[B >: A]: Set[B] = this match {
    case first :: rest => rest.toSet + first
    case _ => Set.empty[B]
  }

  def contains[B >: A](wanted: B): Boolean = {
    this match {
      case first :: rest => first == wanted || rest.contains(wanted)
      case _ => false
    }
  }.ensuring(found => found == toSet.contains(wanted))

  @raises("NoSuchElementException") def head: A = {
    require(nonEmpty)
    this match { case first :: _ => first }
  }

  @raises("UnsupportedOperationException") def tail: List[A] = {
    require(nonEmpty)
    this match { case _ :: rest => rest }
  }

  @raises("NoSuchElementException") def last: A = {
    require(nonEmpty)
    if (tail.isEmpty) head else tail.last
  }

  @raises("UnsupportedOperationException") def init: List[A] = {
    require(nonEmpty)
    if (tail.isEmpty) tail else head :: tail.init
  }

  def headOption: Option[A] = if (isEmpty) None else Some(head)

  def lastOption: Option[A] = if (isEmpty) None else Some(last)

  @raises("IndexOutOfBoundsException") def apply(position: Int): A = {
    require(position >= 0 && position < length)
    if (position > 0) tail.apply(position - 1) else head
  }

  def ::[B >: A](first: B): List[B] = scala.::(first, this)

  def +:[B >: A](first: B): List[B] = first :: this

  def :+[B >: A](added: B): List[B] = this ++ (added :: Nil)

  def :::[B >: A](prefix: List[B]): List[B] = prefix ++ this

  @role("append") def ++[B >: A](suffix: List[B]): List[B] = {
    this match {
      case first :: rest => first :: (rest ++ suffix)
      case _ => suffix
    }
  }.ensuring { joined =>
    joined.length == length + suffix.length &&
    joined.toSet == toSet ++ suffix.toSet &&
    (suffix.nonEmpty || joined == this)
  }

  def reverse: List[A] = {
    this match {
      case first :: rest => rest.reverse :+ first
      case _ => this
    }
  }.ensuring(reversed => reversed.length == length && reversed.toSet == toSet)

  private def reverseQuickly: List[A] = foldLeft[List[A]](Nil)((done, next) => next :: done)

  def take(count: Int): List[A] = {
    this match {
      case first :: rest if count > 0 => first :: rest.take(count - 1)
      case _ => Nil
    }
  }.ensuring(taken => taken.length == (if (count < 0) 0 else if (count > length) length else count))

  def drop(count: Int): List[A] = {
    this match {
      case _ :: rest if count > 0 => rest.drop(count - 1)
      case _ => this
    }
  }.ensuring(left => left.length == (if (count < 0) length else if (count > length) 0 else length - count))

  def takeWhile(test: A => Boolean): List[A] = this match {
    case first :: rest if test(first) => first :: rest.takeWhile(test)
    case _ => Nil
  }

  def dropWhile(test: A => Boolean): List[A] = this match {
    case first :: rest if test(first) => rest.dropWhile(test)
    case _ => this
  }

  def zip[B](other: List[B]): List[(A, B)] =
    if (isEmpty || other.isEmpty) Nil else (head, other.head) :: tail.zip(other.tail)

  def map[R](change: A => R): List[R] = {
    this match {
      case first :: rest => change(first) :: rest.map(change)
      case _ => Nil
    }
  }.ensuring(changed => changed.length == length)

  def flatMap[R](expand: A => List[R]): List[R] = this match {
    case first :: rest => expand(first) ++ rest.flatMap(expand)
    case _ => Nil
  }

  def filter(keep: A => Boolean): List[A] = {
    this match {
      case first :: rest => if (keep(first)) first :: rest.filter(keep) else rest.filter(keep)
      case _ => this
    }
  }.ensuring(kept => kept.length <= length && kept.toSet.subsetOf(toSet) && kept.forall(keep))

  def filterNot(drop: A => Boolean): List[A] = filter(element => !drop(element))

  def partition(test: A => Boolean): (List[A], List[A]) = (filter(test), filterNot(test))

  def distinct: List[A] = this match {
    case first :: rest => first :: rest.distinct.filter(other => other != first)
    case _ => this
  }

  def count(test: A => Boolean): Int = filter(test).length

  def find(test: A => Boolean): Option[A] = this match {
    case first :: rest => if (test(first)) Some(first) else rest.find(test)
    case _ => None
  }

  def forall(test: A => Boolean): Boolean = this match {
    case first :: rest => test(first) && rest.forall(test)
    case _ => true
  }

  def exists(test: A => Boolean): Boolean = this match {
    case first :: rest => test(first) || rest.exists(test)
    case _ => false
  }

  def foldLeft[R](start: R)(step: (R, A) => R): R = this match {
    case first :: rest => rest.foldLeft(step(start, first))(step)
    case _ => start
  }

  def foldRight[R](end: R)(step: (A, R) => R): R = this match {
    case first :: rest => step(first, rest.foldRight(end)(step))
    case _ => end
  }
}

case object Nil extends List[Nothing]

final case class ::[+A](head: A, tail: List[A]) extends List[A]

object List {
  @intrinsic("list") def apply[A](elements: A*): List[A]

  def empty[A]: List[A] = Nil

  def fill[A](count: Int)(element: => A): List[A] = {
    if (count > 0) element :: fill(count - 1)(element) else Nil
  }.ensuring(filled => filled.length == (if (count > 0) count else 0))

  @onDemand @otherType def newBuilder[A]: collection.mutable.ListBuffer[A] = collection.mutable.ListBuffer.empty[A]
  @onDemand def from[A](source: List[A]): List[A] = source
  @onDemand def tabulate[A](count: Int)(element: Int => A): List[A] = members.upTo(0, count).map(element)
  @onDemand def range(start: Int, end: Int): List[Int] = members.upTo(start, end)

  @onDemand @raises("IllegalArgumentException") def range(start: Int, end: Int, step: Int): List[Int] = {
    require(step != 0)
    start.until(end, step).toList
  }

  @onDemand def iterate[A](start: A, count: Int)(next: A => A): List[A] =
    if (count <= 0) Nil else if (count == 1) start :: Nil else start :: iterate(next(start), count - 1)(next)

  @onDemand @mayLoop def unfold[A, S](state: S)(next: S => Option[(A, S)]): List[A] = next(state) match {
    case Some((element, later)) => element :: unfold(later)(next)
    case None => Nil
  }

  extension (numbers: List[BigInt]) def sum: BigInt = if (numbers.isEmpty) 0 else numbers.head + numbers.tail.sum

  extension (numbers: List[Int])
    @mayOverflow def sum: Int = if (numbers.isEmpty) 0 else numbers.head + numbers.tail.sum
}
