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
