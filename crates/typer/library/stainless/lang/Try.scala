package stainless.lang

import stainless.annotation.*

/** What a `Failure` holds. It is only a value here: Margay does not support throwing it. */
abstract class Exception

// An anonymous subclass would make `Exception` unsupported.
private final case class DescribedException(message: String) extends Exception

@extern
def Exception(msg: String): Exception = DescribedException(msg)

sealed abstract class Try[T] {
  def map[U](f: T => U): Try[U] = flatMap(value => Success(f(value)))

  def flatMap[U](f: T => Try[U]): Try[U] = this match {
    case Success(value) => f(value)
    case Failure(cause) => Failure[U](cause)
  }
}

case class Success[T](t: T) extends Try[T]

case class Failure[T](exc: Exception) extends Try[T]
