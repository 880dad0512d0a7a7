package stainless.covcollection

import stainless.lang.Set

/** A value that may be absent. Like Scala's, it is covariant, and `None` is an object. */
sealed abstract class Option[+T] {
  def isDefined: Boolean = this match {
    case Some(_) => true
    case _ => false
  }

  def nonEmpty: Boolean = isDefined

  def isEmpty: Boolean = !isDefined

  def get: T = {
    require(isDefined)
    (this: @unchecked) match { case Some(value) => value }
  }

  def getOrElse[U >: T](default: => U): U = if (isDefined) get else default

  def orElse[U >: T](or: => Option[U]): Option[U] = if (isDefined) this else or

  def map[R](f: T => R): Option[R] = if (isDefined) Some(f(get)) else None

  def flatMap[R](f: T => Option[R]): Option[R] = if (isDefined) f(get) else None

  def filter(p: T => Boolean): Option[T] = if (exists(p)) this else None

  def withFilter(p: T => Boolean): Option[T] = filter(p)

  def exists(p: T => Boolean): Boolean = isDefined && p(get)

  def forall(p: T => Boolean): Boolean = isEmpty || p(get)

  def toSet[U >: T]: Set[U] = if (isDefined) Set[U](get) else Set.empty[U]
}

case class Some[+T](v: T) extends Option[T]

case object None extends Option[Nothing]
