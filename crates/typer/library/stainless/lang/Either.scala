package stainless.lang

sealed abstract class Either[A, B] {
  def isRight: Boolean = this match {
    case Right(_) => true
    case _ => false
  }

  def isLeft: Boolean = !isRight

  def get: B = {
    require(isRight)
    this match { case Right(right) => right }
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
}

case class Left[A, B](content: A) extends Either[A, B]

case class Right[A, B](content: B) extends Either[A, B]
