package scala.util

/** A function that is passed to one of its methods must be proved not to throw, though a run catches that. */
sealed abstract class Try[+T] {
  def isSuccess: Boolean = toOption.isDefined
  def isFailure: Boolean = toOption.isEmpty

  def toOption: Option[T] = this match {
    case Success(value) => Some(value)
    case _ => None
  }

  def toEither: Either[Throwable, T] = this match {
    case Success(value) => Right(value)
    case Failure(exception) => Left(exception)
  }

  def get: T = {
    require(isSuccess)
    toOption.get
  }

  def getOrElse[U >: T](default: => U): U = toOption.getOrElse(default)
  def orElse[U >: T](default: => Try[U]): Try[U] = if (isSuccess) this else Try(default).flatMap(inner => inner)
  def map[U](f: T => U): Try[U] = flatMap(value => Success(f(value)))
  def filter(p: T => Boolean): Try[T] = flatMap(value => if (p(value)) this else Failure(new NoSuchElementException))
  def withFilter(p: T => Boolean): Try[T] = filter(p)

  def flatMap[U](f: T => Try[U]): Try[U] = this match {
    case Success(value) => try f(value) catch { case exception: Throwable => Failure(exception) }
    case Failure(exception) => Failure(exception)
  }
}

final case class Success[+T](value: T) extends Try[T]
final case class Failure[+T](exception: Throwable) extends Try[T]

object Try {
  @intrinsic("try") def apply[T](r: => T): Try[T]
}
