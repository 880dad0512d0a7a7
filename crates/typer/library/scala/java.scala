package java.lang

import scala.members.{isWhole, wholeOf}

/** Programs can pass one on, and see nothing of it. */
final class Throwable private ()

object Integer {
  def MAX_VALUE: Int = Int.MaxValue
  def MIN_VALUE: Int = Int.MinValue

  def compare(x: Int, y: Int): Int = x.compare(y)
  def signum(i: Int): Int = i.sign
  def toBinaryString(i: Int): String = i.toBinaryString
  def toHexString(i: Int): String = i.toHexString
  def bitCount(i: Int): Int = i.toBinaryString.count(digit => digit == '1')

  @raises("NumberFormatException") def parseInt(s: String): Int = {
    require(s.toIntOption.isDefined)
    s.toInt
  }

  @raises("NumberFormatException") def parseInt(s: String, radix: Int): Int = {
    require(2 <= radix && radix <= 36 && isWhole(s.toList, radix) && wholeOf(s.toList, radix).isValidInt)
    wholeOf(s.toList, radix).toInt
  }
}

/** Its overloads differ from those of `scala.math`. */
object Math {
  def PI: scala.Double = math.Pi
  def E: scala.Double = math.E

  def min(x: Int, y: Int): Int = math.min(x, y)
  def max(x: Int, y: Int): Int = math.max(x, y)
  @mayOverflow def abs(x: Int): Int = math.abs(x)

  @raises("ArithmeticException") def floorMod(x: Int, y: Int): Int = {
    require(y != 0)
    math.floorMod(x, y)
  }

  @raises("ArithmeticException") def floorDiv(x: Int, y: Int): Int = {
    require(y != 0)
    math.floorDiv(x, y)
  }

  @raises("ArithmeticException") @wrapping def addExact(x: Int, y: Int): Int = {
    require((x < 0) != (y < 0) || (x + y < 0) == (x < 0))
    math.addExact(x, y)
  }

  def min(x: scala.Long, y: scala.Long): scala.Long = math.min(x, y)
  def max(x: scala.Long, y: scala.Long): scala.Long = math.max(x, y)
  @mayOverflow def abs(x: scala.Long): scala.Long = math.abs(x)

  @raises("ArithmeticException") def floorMod(x: scala.Long, y: scala.Long): scala.Long = {
    require(y != 0)
    math.floorMod(x, y)
  }

  @raises("ArithmeticException") @wrapping def floorMod(x: scala.Long, y: Int): Int = {
    require(y != 0)
    math.floorMod(x, y.toLong).toInt
  }

  @raises("ArithmeticException") def floorDiv(x: scala.Long, y: scala.Long): scala.Long = {
    require(y != 0)
    math.floorDiv(x, y)
  }

  @raises("ArithmeticException") @wrapping def addExact(x: scala.Long, y: scala.Long): scala.Long = {
    require((x < 0) != (y < 0) || (x + y < 0) == (x < 0))
    math.addExact(x, y)
  }

  def min(x: scala.Double, y: scala.Double): scala.Double = math.min(x, y)
  def max(x: scala.Double, y: scala.Double): scala.Double = math.max(x, y)
  def abs(x: scala.Double): scala.Double = math.abs(x)
  @unconverted def round(x: scala.Double): scala.Long = math.round(x)
  @unconverted def signum(x: scala.Double): scala.Double = math.signum(x)
  def sqrt(x: scala.Double): scala.Double = math.sqrt(x)
  def floor(x: scala.Double): scala.Double = math.floor(x)
  def ceil(x: scala.Double): scala.Double = math.ceil(x)
  def rint(x: scala.Double): scala.Double = math.rint(x)
  def exp(x: scala.Double): scala.Double = math.exp(x)
  def log(x: scala.Double): scala.Double = math.log(x)
  def log10(x: scala.Double): scala.Double = math.log10(x)
  def cbrt(x: scala.Double): scala.Double = math.cbrt(x)
  def sin(x: scala.Double): scala.Double = math.sin(x)
  def cos(x: scala.Double): scala.Double = math.cos(x)
  def tan(x: scala.Double): scala.Double = math.tan(x)
  def asin(x: scala.Double): scala.Double = math.asin(x)
  def acos(x: scala.Double): scala.Double = math.acos(x)
  def atan(x: scala.Double): scala.Double = math.atan(x)
  def pow(x: scala.Double, y: scala.Double): scala.Double = math.pow(x, y)
  def hypot(x: scala.Double, y: scala.Double): scala.Double = math.hypot(x, y)
  def atan2(x: scala.Double, y: scala.Double): scala.Double = math.atan2(x, y)
}

object Character {
  def isDigit(ch: Char): scala.Boolean = ch.isDigit
  def isLetter(ch: Char): scala.Boolean = ch.isLetter
  def isLetterOrDigit(ch: Char): scala.Boolean = ch.isLetterOrDigit
  def isUpperCase(ch: Char): scala.Boolean = ch.isUpper
  def isLowerCase(ch: Char): scala.Boolean = ch.isLower
  def isWhitespace(ch: Char): scala.Boolean = ch.isWhitespace
  def toUpperCase(ch: Char): Char = ch.toUpper
  def toLowerCase(ch: Char): Char = ch.toLower
}
