package scala.members

// What the other files are written with. No program names this package: its extensions stand for real members.

@intrinsic("characters") def charactersOf(text: String): List[Char]
@intrinsic("text") def textOf(characters: List[Char]): String
@intrinsic("keys") def keysOf[K, V](map: Map[K, V]): Set[K]
@intrinsic("elements") def elementsOf[A](set: Set[A]): List[A]
@intrinsic("elementsInAnyOrder") def elementsInAnyOrder[A](set: Set[A]): List[A]
@intrinsic("same") def asRange[A](elements: List[A]): NumericRange[A]
@intrinsic("same") def asIterable[A](elements: List[A]): Iterable[A]

// For postconditions.
@intrinsic("allAtLeast") def allAtLeast[A](set: Set[A], bound: A): Boolean
@intrinsic("allAtMost") def allAtMost[A](set: Set[A], bound: A): Boolean
@intrinsic("allBelow") def allBelow[A](set: Set[A], bound: A): Boolean
@intrinsic("always") def always[A](holds: A => Boolean): Boolean

@intrinsic("isLetter") def isLetterInUnicode(c: Char): Boolean
@intrinsic("isDigit") def isDigitInUnicode(c: Char): Boolean
@intrinsic("isUpper") def isUpperInUnicode(c: Char): Boolean
@intrinsic("isLower") def isLowerInUnicode(c: Char): Boolean
@intrinsic("isWhitespace") def isWhitespaceInUnicode(c: Char): Boolean
@intrinsic("digit") def digitInUnicode(c: Char): Int
@intrinsic("toUpper") def upperInUnicode[A](text: A): A
@intrinsic("toLower") def lowerInUnicode[A](text: A): A

@intrinsic("isNumeral") def isDoubleNumeral(text: String): Boolean
@intrinsic("parseDouble") def doubleOf(text: String): Double
@intrinsic("sqrt") def sqrtOf(x: Double): Double
@intrinsic("floor") def floorOf(x: Double): Double
@intrinsic("ceil") def ceilOf(x: Double): Double
@intrinsic("rint") def rintOf(x: Double): Double
@intrinsic("exp") def expOf(x: Double): Double
@intrinsic("log") def logOf(x: Double): Double
@intrinsic("log10") def log10Of(x: Double): Double
@intrinsic("cbrt") def cbrtOf(x: Double): Double
@intrinsic("sin") def sinOf(x: Double): Double
@intrinsic("cos") def cosOf(x: Double): Double
@intrinsic("tan") def tanOf(x: Double): Double
@intrinsic("asin") def asinOf(x: Double): Double
@intrinsic("acos") def acosOf(x: Double): Double
@intrinsic("atan") def atanOf(x: Double): Double
@intrinsic("pow") def powOf(x: Double, y: Double): Double
@intrinsic("hypot") def hypotOf(x: Double, y: Double): Double
@intrinsic("atan2") def atan2Of(x: Double, y: Double): Double

/** The typer passes one for the type at hand, with its `toString`. */
final class Shown[A] private (val text: A => String)

/** The typer passes one for a class that extends `Ordered`, with its `compare`. */
final class Comparison[A] private (val ordering: Ordering[A])

/** What a new array is filled with. For other types that is `null`. */
final class Zero[A] private (val value: A)

object Zero {
  implicit def ofInt: Zero[Int] = new Zero(0)
  implicit def ofLong: Zero[Long] = new Zero(0L)
  implicit def ofShort: Zero[Short] = new Zero[Short](0)
  implicit def ofByte: Zero[Byte] = new Zero[Byte](0)
  implicit def ofChar: Zero[Char] = new Zero[Char](0)
  implicit def ofDouble: Zero[Double] = new Zero(0.0)
  implicit def ofBoolean: Zero[Boolean] = new Zero(false)
}

/** Stands for the value of a field whose type Margay does not model. */
final class Foreign private (identity: BigInt)

/** The `values` of an `Enumeration`, in the order of their `id`s. */
final class ValueSet[A](val toList: List[A]) {
  def filter(p: A => Boolean): ValueSet[A] = new ValueSet(toList.filter(p))
  def filterNot(p: A => Boolean): ValueSet[A] = new ValueSet(toList.filterNot(p))
}
