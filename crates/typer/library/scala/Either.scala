package scala

/** A model of the part of Scala's `Either` that Margay supports. */
sealed abstract class Either[+A, +B] {
  def isRight: Boolean = this match {
    case Right(_) => true
    case _ => false
  }

  def isLeft: Boolean = !isRight

  def swap: Either[B, A] = this match {
    case Left(left) => Right(left)
    case Right(right) => Left(right)
  }

  def toOption: Option[B] = this match {
    case Right(right) => Some(right)
    case _ => None
  }

  def getOrElse[C >: B](fallback: => C): C = toOption.getOrElse(fallback)

  def fold[R](ofLeft: A => R, ofRight: B => R): R = this match {
    case Left(left) => ofLeft(left)
    case Right(right) => ofRight(right)
  }

  def map[R](change: B => R): Either[A, R] = this match {
    case Left(left) => Left(left)
    case Right(right) => Right(change(right))
  }

  def flatMap[C >: A, R](next: B => Either[C, R]): Either[C, R] = this match {
    case Left(left) => Left(left)
    case Right(right) => next(right)
  }
}

final case class Left[+A, +B](value: A) extends Either[A, B]

final case class Right[+A, +B](value: B) extends Either[A, B]

object Either {
  @onDemand def cond[A, B](test: Boolean, right: => B, left: => A): Either[A, B] = if (test) Right(right) else Left(left)
}
