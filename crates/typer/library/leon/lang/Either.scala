package leon.lang

import leon.annotation._
import leon.collection.List

/** One of two values. Leon's has only `isLeft`, `isRight` and `swap`; the rest is Stainless's. */
sealed abstract class Either[A, B] {
  def isRight: Boolean = this match {
    case Right(_) => true
    case _ => false
  }

  def isLeft: Boolean = !isRight

  def get: B = {
    require(isRight)
    (this: @unchecked) match { case Right(right) => right }
  }

  def swap: Either[B, A] = this match {
    case Left(left) => Right(left)
    case Right(right) => Left(right)
  }

  def map[R](change: B => R): Either[A, R] = flatMap(right => Right[A, R](change(right)))

  def flatMap[R](next: B => Either[A, R]): Either[A, R] = this match {
    case Left(left) => Left(left)
    case Right(right) => next(right)
  }

  @onDemand
  def fold[C](fa: A => C, fb: B => C): C = this match {
    case Left(left) => fa(left)
    case Right(right) => fb(right)
  }

  /** Unlike Scala's, it gives the left value. */
  @onDemand
  def getOrElse(or: => A): A = this match {
    case Left(left) => left
    case Right(_) => or
  }

  @onDemand
  def orElse(or: => Either[A, B]): Either[A, B] = if (isRight) this else or

  @onDemand
  def contains(elem: B): Boolean = isRight && get == elem

  @onDemand
  def forall(f: B => Boolean): Boolean = isLeft || f(get)

  @onDemand
  def exists(p: B => Boolean): Boolean = isRight && p(get)

  @onDemand
  def filterOrElse(p: B => Boolean, zero: => A): Either[A, B] = if (forall(p)) this else Left[A, B](zero)

  @onDemand
  def toOption: Option[B] = if (isRight) Some(get) else None[B]()

  @onDemand
  def toList: List[B] = if (isRight) get :: List.empty[B] else List.empty[B]

  @onDemand
  def left: Either.LeftProjection[A, B] = Either.LeftProjection(this)
}

case class Left[A, B](content: A) extends Either[A, B]

case class Right[A, B](content: B) extends Either[A, B]

object Either {
  /** A view of `e` whose methods work on the left value. */
  @onDemand
  case class LeftProjection[A, B](e: Either[A, B]) {
    def getOrElse(or: => A): A = e.getOrElse(or)

    def forall(p: A => Boolean): Boolean = e.swap.forall(p)

    def exists(p: A => Boolean): Boolean = e.swap.exists(p)

    def map[A1](f: A => A1): Either[A1, B] = e.swap.map(f).swap

    def flatMap[A1](f: A => Either[A1, B]): Either[A1, B] = if (e.isLeft) f(e.swap.get) else Right[A1, B](e.get)

    def filterToOption[B1](p: A => Boolean): Option[Either[A, B1]] =
      if (exists(p)) Some[Either[A, B1]](Left[A, B1](e.swap.get)) else None[Either[A, B1]]()

    def toOption: Option[A] = e.swap.toOption

    def toList: List[A] = e.swap.toList
  }
}
