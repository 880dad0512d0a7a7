package scala

/** One that a function is given is taken to be a total order. */
trait Ordering[T] {
  def compare(x: T, y: T): Int

  final def lt(x: T, y: T): Boolean = compare(x, y) < 0
  final def lteq(x: T, y: T): Boolean = compare(x, y) <= 0
  final def gt(x: T, y: T): Boolean = compare(x, y) > 0
  final def gteq(x: T, y: T): Boolean = compare(x, y) >= 0
  final def equiv(x: T, y: T): Boolean = compare(x, y) == 0
  final def max(x: T, y: T): T = if (gteq(x, y)) x else y
  final def min(x: T, y: T): T = if (lteq(x, y)) x else y

  final def reverse: Ordering[T] = (x, y) => compare(y, x)
  final def on[U](f: U => T): Ordering[U] = (x, y) => compare(f(x), f(y))
  final def orElse(other: Ordering[T]): Ordering[T] = (x, y) => if (equiv(x, y)) other.compare(x, y) else compare(x, y)
  final def orElseBy[S](f: T => S)(implicit ord: Ordering[S]): Ordering[T] = orElse(ord.on(f))
}

object Ordering {
  def apply[T](implicit ord: Ordering[T]): Ordering[T] = ord
  def by[T, S](f: T => S)(implicit ord: Ordering[S]): Ordering[T] = ord.on(f)
  def fromLessThan[T](cmp: (T, T) => Boolean): Ordering[T] = (x, y) => if (cmp(x, y)) -1 else if (cmp(y, x)) 1 else 0

  @offered implicit def Int: Ordering[Int] = (x, y) => x.compare(y)
  @offered implicit def Long: Ordering[Long] = (x, y) => x.compare(y)
  @offered implicit def BigInt: Ordering[BigInt] = (x, y) => x.compare(y)
  implicit def Short: Ordering[Short] = (x, y) => x - y
  implicit def Byte: Ordering[Byte] = (x, y) => x - y
  @offered implicit def Char: Ordering[Char] = (x, y) => x - y
  implicit def Boolean: Ordering[Boolean] = (x, y) => if (x == y) 0 else if (x) 1 else -1
  @offered implicit def String: Ordering[String] = (x, y) => x.compareTo(y)
  implicit def DeprecatedDoubleOrdering: Ordering[Double] = (x, y) => x.compare(y)

  implicit def Option[T](implicit ord: Ordering[T]): Ordering[Option[T]] = (x, y) =>
    if (x.isDefined && y.isDefined) ord.compare(x.get, y.get) else Boolean.compare(x.isDefined, y.isDefined)

  implicit def Tuple2[A, B](implicit first: Ordering[A], second: Ordering[B]): Ordering[(A, B)] = (x, y) =>
    if (first.equiv(x._1, y._1)) second.compare(x._2, y._2) else first.compare(x._1, y._1)

  implicit def Tuple3[A, B, C](implicit first: Ordering[A], second: Ordering[B], third: Ordering[C]): Ordering[(A, B, C)] =
    (x, y) => Tuple2(first, Tuple2(second, third)).compare((x._1, (x._2, x._3)), (y._1, (y._2, y._3)))
}

/** A class that extends it gets copies of these methods. It is no type of its own. */
trait Ordered[A] {
  def compare(that: A): Int

  def <(that: A): Boolean = compare(that) < 0
  def <=(that: A): Boolean = compare(that) <= 0
  def >(that: A): Boolean = compare(that) > 0
  def >=(that: A): Boolean = compare(that) >= 0
  def compareTo(that: A): Int = compare(that)
}
