package leon.lang

import leon.annotation._

/** A value that may be absent. Unlike Scala's, it is invariant, and `None()` is a case class. */
sealed abstract class Option[T] {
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

  def getOrElse(fallback: => T): T = if (isDefined) get else fallback

  def orElse(fallback: => Option[T]): Option[T] = if (isDefined) this else fallback

  def map[R](change: T => R): Option[R] = if (isDefined) Some(change(get)) else None[R]()

  def flatMap[R](next: T => Option[R]): Option[R] = if (isDefined) next(get) else None[R]()

  def filter(keep: T => Boolean): Option[T] = if (exists(keep)) this else None[T]()

  def exists(test: T => Boolean): Boolean = isDefined && test(get)

  def forall(test: T => Boolean): Boolean = isEmpty || test(get)

  @onDemand
  def withFilter(p: T => Boolean): Option[T] = filter(p)

  @onDemand
  def toSet: Set[T] = if (isDefined) Set(get) else Set.empty[T]

  // Only Leon has `toList`.
  @onDemand
  def toList: leon.collection.List[T] = {
    val none = leon.collection.List.empty[T]
    if (isDefined) get :: none else none
  }
}

case class Some[T](v: T) extends Option[T]

case class None[T]() extends Option[T]
