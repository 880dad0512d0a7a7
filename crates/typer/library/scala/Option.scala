package scala

/** A model of the part of Scala's `Option` that Margay supports. */
sealed abstract class Option[+A] {
  def isDefined: Boolean = this match {
    case Some(_) => true
    case _ => false
  }

  def nonEmpty: Boolean = isDefined

  def isEmpty: Boolean = !isDefined

  @raises("NoSuchElementException") def get: A = {
    require(isDefined)
    this match { case Some(found) => found }
  }

  def getOrElse[B >: A](fallback: => B): B = if (isDefined) get else fallback

  def orElse[B >: A](fallback: => Option[B]): Option[B] = if (isDefined) this else fallback

  def contains[B >: A](wanted: B): Boolean = isDefined && get == wanted

  def map[R](change: A => R): Option[R] = if (isDefined) Some(change(get)) else None

  def flatMap[R](next: A => Option[R]): Option[R] = if (isDefined) next(get) else None

  def filter(keep: A => Boolean): Option[A] = if (exists(keep)) this else None

  def exists(test: A => Boolean): Boolean = isDefined && test(get)

  def forall(test: A => Boolean): Boolean = isEmpty || test(get)

  def toList: List[A] = if (isDefined) get :: Nil else Nil
}

final case class Some[+A](value: A) extends Option[A]

case object None extends Option[Nothing]

object Option {
  def empty[A]: Option[A] = None

  /** No value is `null`. */
  @onDemand def apply[A](x: A): Option[A] = Some(x)
  @onDemand def when[A](cond: Boolean)(a: => A): Option[A] = if (cond) Some(a) else None
  @onDemand def unless[A](cond: Boolean)(a: => A): Option[A] = if (cond) None else Some(a)
}
