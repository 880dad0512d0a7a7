package scala.members

// More methods of `Option`, `Either`, tuples and functions.

extension [A](option: Option[A]) {
  def withFilter(p: A => Boolean): Option[A] = option.filter(p)
  def filterNot(p: A => Boolean): Option[A] = option.filter(x => !p(x))
  def foreach[U](f: A => U): Unit = if (option.isDefined) f(option.get)
  def fold[B](ifEmpty: => B)(f: A => B): B = if (option.isEmpty) ifEmpty else f(option.get)
  def collect[B](pf: PartialFunction[A, B]): Option[B] = option.flatMap(pf.lift)
  def zip[B](that: Option[B]): Option[(A, B)] = option.flatMap(a => that.map(b => (a, b)))
  def toRight[X](left: => X): Either[X, A] = if (option.isEmpty) Left(left) else Right(option.get)
  def toLeft[X](right: => X): Either[A, X] = if (option.isEmpty) Right(right) else Left(option.get)
}

extension [A](option: Option[Option[A]]) def flatten: Option[A] = if (option.isEmpty) None else option.get

extension [A, B](either: Either[A, B]) {
  def contains(elem: B): Boolean = either.toOption.contains(elem)
  def exists(p: B => Boolean): Boolean = either.toOption.exists(p)
  def forall(f: B => Boolean): Boolean = either.toOption.forall(f)
  def foreach[U](f: B => U): Unit = either.toOption.foreach(f)
  def toSeq: Seq[B] = either.toOption.toList
  def orElse(or: => Either[A, B]): Either[A, B] = if (either.isRight) either else or
  def filterOrElse(p: B => Boolean, zero: => A): Either[A, B] = if (either.forall(p)) either else Left(zero)
  def left: LeftProjection[A, B] = new LeftProjection(either)
}

extension [A](either: Either[A, A]) def merge: A = either.fold(left => left, right => right)

final class LeftProjection[+A, +B](e: Either[A, B]) {
  def map[C](f: A => C): Either[C, B] = e.swap.map(f).swap
  def toOption: Option[A] = e.swap.toOption
  def exists(p: A => Boolean): Boolean = toOption.exists(p)
}

extension [A, B](pair: (A, B)) def swap: (B, A) = (pair._2, pair._1)

extension [A, B, R](f: (A, B) => R) {
  def tupled: ((A, B)) => R = pair => f(pair._1, pair._2)
  def curried: A => B => R = a => b => f(a, b)
}
