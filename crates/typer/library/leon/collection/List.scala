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
}

@ignore
object :: {
  def unapply[T](list: List[T]): scala.Option[(T, List[T])] =
    if (list.isEmpty) scala.None else scala.Some((list.head, list.tail))
}

object ListOps {
  def flatten[T](lists: List[List[T]]): List[T] = lists match {
    case Cons(first, rest) => first ++ flatten(rest)
    case _ => Nil[T]()
  }
}
