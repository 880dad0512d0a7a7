package scala

import scala.members.Zero

object Seq {
  @intrinsic("list") def apply[A](elems: A*): Seq[A]
  @intrinsic("list") def empty[A]: Seq[A]
  def from[A](source: List[A]): Seq[A] = source.toSeq
  def fill[A](n: Int)(elem: => A): Seq[A] = List.fill(n)(elem).toSeq
  def tabulate[A](n: Int)(f: Int => A): Seq[A] = List.tabulate(n)(f).toSeq
  def range(start: Int, end: Int): Seq[Int] = List.range(start, end).toSeq
}

object IndexedSeq {
  @intrinsic("list") def apply[A](elems: A*): IndexedSeq[A]
  @intrinsic("list") def empty[A]: IndexedSeq[A]
  def from[A](source: List[A]): IndexedSeq[A] = source.toIndexedSeq
  def fill[A](n: Int)(elem: => A): IndexedSeq[A] = List.fill(n)(elem).toIndexedSeq
  def tabulate[A](n: Int)(f: Int => A): IndexedSeq[A] = List.tabulate(n)(f).toIndexedSeq
  def range(start: Int, end: Int): IndexedSeq[Int] = List.range(start, end).toIndexedSeq
}

object Vector {
  @intrinsic("list") def apply[A](elems: A*): Vector[A]
  @intrinsic("list") def empty[A]: Vector[A]
  @otherType def newBuilder[A]: members.VectorBuilder[A] = members.VectorBuilder.empty[A]
  def from[A](source: List[A]): Vector[A] = source.toVector
  def fill[A](n: Int)(elem: => A): Vector[A] = List.fill(n)(elem).toVector
  def tabulate[A](n: Int)(f: Int => A): Vector[A] = List.tabulate(n)(f).toVector
  def range(start: Int, end: Int): Vector[Int] = List.range(start, end).toVector
  def fill[A](n1: Int, n2: Int)(elem: => A): Vector[Vector[A]] = Vector.fill(n1)(Vector.fill(n2)(elem))
  def tabulate[A](n1: Int, n2: Int)(f: (Int, Int) => A): Vector[Vector[A]] =
    Vector.tabulate(n1)(i => Vector.tabulate(n2)(j => f(i, j)))
}

package members {
  final class VectorBuilder[A] private (private var elements: List[A]) {
    def result(): Vector[A] = elements.toVector

    @chains def +=(elem: A): Unit = elements = elements :+ elem
    @chains def addOne(elem: A): Unit = this += elem
    @chains def ++=(elems: List[A]): Unit = elements = elements ++ elems
  }

  object VectorBuilder {
    def empty[A]: VectorBuilder[A] = new VectorBuilder[A](Nil)
  }
}

object Array {
  @intrinsic("list") def apply[A](elems: A*): Array[A]
  @intrinsic("list") def empty[A]: Array[A]
  def from[A](source: List[A]): Array[A] = source.toArray
  def fill[A](n: Int)(elem: => A): Array[A] = List.fill(n)(elem).toArray
  def tabulate[A](n: Int)(f: Int => A): Array[A] = List.tabulate(n)(f).toArray
  def range(start: Int, end: Int): Array[Int] = List.range(start, end).toArray
  def fill[A](n1: Int, n2: Int)(elem: => A): Array[Array[A]] = Array.fill(n1)(Array.fill(n2)(elem))
  def tabulate[A](n1: Int, n2: Int)(f: (Int, Int) => A): Array[Array[A]] =
    Array.tabulate(n1)(i => Array.tabulate(n2)(j => f(i, j)))

  /** Also `new Array[A](n1)`. */
  @raises("NegativeArraySizeException") def ofDim[A](n1: Int)(using zero: Zero[A]): Array[A] = {
    require(n1 >= 0)
    List.fill(n1)(zero.value).toArray
  }

  // Versions of Scala differ on no rows of a negative length.
  def ofDim[A](n1: Int, n2: Int)(using zero: Zero[A]): Array[Array[A]] = {
    require(n1 >= 0 && n2 >= 0)
    Array.fill(n1)(Array.fill(n2)(zero.value))
  }
}

object Range {
  def apply(start: Int, end: Int): Range = start.until(end)
  def inclusive(start: Int, end: Int): Range = start.to(end)

  @raises("IllegalArgumentException") def apply(start: Int, end: Int, step: Int): Range = {
    require(step != 0)
    start.until(end, step)
  }

  @raises("IllegalArgumentException") def inclusive(start: Int, end: Int, step: Int): Range = {
    require(step != 0)
    start.to(end, step)
  }
}

object :+ {
  def unapply[A](sequence: List[A]): Option[(List[A], A)] =
    if (sequence.isEmpty) None else Some((sequence.init, sequence.last))
}

object Long {
  def MaxValue: Long = 9223372036854775807L
  def MinValue: Long = -9223372036854775808L
}

object Short {
  def MaxValue: Short = 32767
  def MinValue: Short = -32768
}

object Byte {
  def MaxValue: Byte = 127
  def MinValue: Byte = -128
}

object Char {
  def MaxValue: Char = 65535
  def MinValue: Char = 0
}

object Double {
  def MaxValue: Double = 1.7976931348623157e308
  def MinValue: Double = -1.7976931348623157e308
  def MinPositiveValue: Double = 4.9e-324
  def PositiveInfinity: Double = 1.0 / 0.0
  def NegativeInfinity: Double = -1.0 / 0.0
  def NaN: Double = 0.0 / 0.0
}

/** Unlike the real one, it runs the chosen case to tell whether there is one. */
final class PartialFunction[A, +B] private (val lift: A => Option[B]) {
  def isDefinedAt(x: A): Boolean = lift(x).isDefined
  def applyOrElse[C >: B](x: A, default: A => C): C = lift(x).getOrElse(default(x))
  def orElse[C >: B](that: PartialFunction[A, C]): PartialFunction[A, C] =
    new PartialFunction[A, C](x => lift(x).orElse(that.lift(x)))

  def apply(x: A): B = {
    require(isDefinedAt(x))
    lift(x).get
  }
}

package Predef {
  def identity[A](x: A): A = x
  def locally[T](x: T): T = x
  def implicitly[T](implicit e: T): T = e
  def summon[T](using x: T): T = x
}

package reflect {
  final class ClassTag[T] private ()

  object ClassTag {
    implicit def any[T]: ClassTag[T] = new ClassTag[T]
  }
}
