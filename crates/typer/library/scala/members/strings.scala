package scala.members

// The methods of `String` that give strings, and those of Java. The others are those of its list of characters.

extension (s: String) {
  def toList: List[Char] = charactersOf(s)
  def toCharArray: Array[Char] = s.toList.toArray

  @offered def length: Int = s.toList.length
  def size: Int = s.length
  @offered def isEmpty: Boolean = s.toList.isEmpty
  def nonEmpty: Boolean = s.toList.nonEmpty
  def isBlank: Boolean = s.toList.forall(c => c.isWhitespace)

  @raises("IndexOutOfBoundsException") def charAt(index: Int): Char = {
    require(0 <= index && index < s.length)
    s.toList(index)
  }

  // Versions of Scala differ on whether these two fail for the empty string.
  def tail: String = {
    require(s.nonEmpty)
    s.drop(1)
  }

  def init: String = {
    require(s.nonEmpty)
    s.dropRight(1)
  }

  @offered def take(n: Int): String = textOf(s.toList.take(n))
  @offered def drop(n: Int): String = textOf(s.toList.drop(n))
  @offered def takeRight(n: Int): String = textOf(s.toList.takeRight(n))
  @offered def dropRight(n: Int): String = textOf(s.toList.dropRight(n))
  def takeWhile(p: Char => Boolean): String = textOf(s.toList.takeWhile(p))
  def dropWhile(p: Char => Boolean): String = textOf(s.toList.dropWhile(p))
  def slice(from: Int, until: Int): String = textOf(s.toList.slice(from, until))
  def splitAt(n: Int): (String, String) = (s.take(n), s.drop(n))
  def span(p: Char => Boolean): (String, String) = (s.takeWhile(p), s.dropWhile(p))

  @raises("IndexOutOfBoundsException") def substring(beginIndex: Int): String = {
    require(0 <= beginIndex && beginIndex <= s.length)
    s.drop(beginIndex)
  }

  @raises("IndexOutOfBoundsException") def substring(beginIndex: Int, endIndex: Int): String = {
    require(0 <= beginIndex && beginIndex <= endIndex && endIndex <= s.length)
    s.slice(beginIndex, endIndex)
  }

  def filter(p: Char => Boolean): String = textOf(s.toList.filter(p))
  def filterNot(p: Char => Boolean): String = textOf(s.toList.filterNot(p))
  def withFilter(p: Char => Boolean): String = s.filter(p)
  def partition(p: Char => Boolean): (String, String) = (s.filter(p), s.filterNot(p))

  // The typer makes a string of the result where Scala's overloads do.
  @rebuilt def map[B](f: Char => B): IndexedSeq[B] = s.toList.map(f).toIndexedSeq
  @rebuilt def flatMap[B](f: Char => List[B]): IndexedSeq[B] = s.toList.flatMap(f).toIndexedSeq
  @rebuilt def collect[B](pf: PartialFunction[Char, B]): IndexedSeq[B] = s.toList.collect(pf).toIndexedSeq

  @offered def reverse: String = textOf(reversedKeepingPairs(s.toList, Nil))
  def distinct: String = textOf(s.toList.distinct)
  def sorted(implicit ord: Ordering[Char]): String = textOf(s.toList.sorted(ord))
  def sortBy[B](f: Char => B)(implicit ord: Ordering[B]): String = textOf(s.toList.sortBy(f)(ord))
  def sortWith(lt: (Char, Char) => Boolean): String = textOf(s.toList.sortWith(lt))
  def diff(that: List[Char]): String = textOf(s.toList.diff(that))
  def intersect(that: List[Char]): String = textOf(s.toList.intersect(that))
  def groupBy[K](f: Char => K): Map[K, String] = s.toList.groupBy(f).transform((_, group) => textOf(group))

  // The real one fails only when it is used.
  def grouped(size: Int): Iterator[String] = {
    require(size > 0)
    s.sliding(size, size)
  }

  @raises("IllegalArgumentException") def sliding(size: Int): Iterator[String] = {
    require(size > 0)
    s.sliding(size, 1)
  }

  @raises("IllegalArgumentException") def sliding(size: Int, step: Int): Iterator[String] = {
    require(size > 0 && step > 0)
    windows(s.toList, size, step).map(window => textOf(window)).iterator
  }

  def tails: Iterator[String] = s.toList.tails.map(suffix => textOf(suffix))
  def inits: Iterator[String] = s.toList.inits.map(prefix => textOf(prefix))
  def permutations: Iterator[String] = s.toList.permutations.map(order => textOf(order))
  def combinations(n: Int): Iterator[String] = s.toList.combinations(n).map(choice => textOf(choice))

  def concat(str: String): String = s + str
  def ++(suffix: String): String = s + suffix
  @unconverted def :+(c: Char): String = s + textOf(List(c))
  @unconverted def +:(c: Char): String = textOf(List(c)) + s
  @unconverted def padTo(len: Int, elem: Char): String = textOf(s.toList.padTo(len, elem))

  @offered def *(n: Int): String = {
    if (n > 0) s + s * (n - 1) else ""
  }.ensuring(repeated => s.length != 1 || repeated.length == (if (n > 0) n else 0))

  @raises("IllegalArgumentException") def repeat(count: Int): String = {
    require(count >= 0)
    s * count
  }

  @raises("IndexOutOfBoundsException") def updated(index: Int, elem: Char): String = {
    require(0 <= index && index < s.length)
    textOf(s.toList.updated(index, elem))
  }

  @offered def startsWith(prefix: String): Boolean = s.toList.startsWith(prefix.toList)
  @offered def endsWith(suffix: String): Boolean = s.toList.endsWith(suffix.toList)
  @offered def stripPrefix(prefix: String): String = if (s.startsWith(prefix)) s.drop(prefix.length) else s
  @offered def stripSuffix(suffix: String): String = if (s.endsWith(suffix)) s.dropRight(suffix.length) else s

  @unconverted def contains(elem: Char): Boolean = s.toList.contains(elem)
  def contains(part: String): Boolean = s.toList.containsSlice(part.toList)
  @unconverted def indexOf(ch: Char): Int = s.toList.indexOf(ch)
  def indexOf(str: String): Int = s.toList.indexOfSlice(str.toList)
  @unconverted def indexOf(ch: Char, fromIndex: Int): Int = s.toList.indexOf(ch, fromIndex)
  def indexOf(str: String, fromIndex: Int): Int = shifted(s.drop(fromIndex).indexOf(str), fromIndex.min(s.length))
  @unconverted def lastIndexOf(ch: Char): Int = s.toList.lastIndexOf(ch)

  def indexWhere(p: Char => Boolean): Int = s.toList.indexWhere(p)

  @raises("IndexOutOfBoundsException") def indexWhere(p: Char => Boolean, from: Int): Int = {
    require(from >= 0)
    s.toList.indexWhere(p, from)
  }

  def lastIndexOf(str: String): Int = {
    val fromEnd = s.toList.reverse.indexOfSlice(str.toList.reverse)
    if (fromEnd < 0) -1 else s.length - str.length - fromEnd
  }

  @offered def trim: String = textOf(trimmed(s.toList, c => c <= ' '))
  def strip: String = textOf(trimmed(s.toList, c => c.isWhitespace))

  @unconverted def replace(oldChar: Char, newChar: Char): String =
    textOf(s.toList.map(c => if (c == oldChar) newChar else c))

  def replace(target: String, replacement: String): String =
    if (target.isEmpty) s.toList.foldLeft(replacement)((done, c) => (done :+ c) + replacement)
    else pieces(s.toList, target.toList, Nil).mkString(replacement)

  @unconverted def split(separator: Char): Array[String] = withoutEmptyEnd(pieces(s.toList, List(separator), Nil)).toArray

  // The typer accepts only literals here, and passes what the regular expression stands for.
  @literalPattern def matches(regex: String)(using pattern: Pattern): Boolean =
    rests(pattern.pieces, s.toList, 0).contains(Nil)

  @literalPattern def replaceAll(regex: String, replacement: String)(using pattern: Pattern): String =
    around(pattern.pieces, s.toList, Nil).mkString(replacement)

  @literalPattern def split(regex: String)(using pattern: Pattern): Array[String] =
    if (pattern.pieces.isEmpty && s.nonEmpty) s.toList.map(c => textOf(List(c))).toArray
    else withoutEmptyEnd(around(pattern.pieces, s.toList, Nil)).toArray

  def stripMargin: String = textOf(withoutMargins(s.toList, Nil, true))

  @offered def toUpperCase: String =
    if (s.toList.forall(c => c < 128)) textOf(s.toList.map(c => c.toUpper)) else upperInUnicode(s)

  @offered def toLowerCase: String =
    if (s.toList.forall(c => c < 128)) textOf(s.toList.map(c => c.toLower)) else lowerInUnicode(s)

  def capitalize: String = if (s.isEmpty || !s.charAt(0).isLower) s else s.charAt(0).toUpper +: s.drop(1)
  def equalsIgnoreCase(anotherString: String): Boolean =
    s.toList.corresponds(anotherString.toList)((a, b) => a.toUpper.toLower == b.toUpper.toLower)

  def compareTo(anotherString: String): Int = compared(s.toList, anotherString.toList)
  def compare(that: String): Int = s.compareTo(that)
  def <(that: String): Boolean = s.compareTo(that) < 0
  def <=(that: String): Boolean = s.compareTo(that) <= 0
  def >(that: String): Boolean = s.compareTo(that) > 0
  def >=(that: String): Boolean = s.compareTo(that) >= 0

  def toIntOption: Option[Int] =
    if (isWhole(s.toList, 10) && wholeOf(s.toList, 10).isValidInt) Some(wholeOf(s.toList, 10).toInt) else None

  def toLongOption: Option[Long] =
    if (isWhole(s.toList, 10) && wholeOf(s.toList, 10).isValidLong) Some(wholeOf(s.toList, 10).toLong) else None

  def toDoubleOption: Option[Double] = if (isDoubleNumeral(s)) Some(doubleOf(s)) else None

  @raises("NumberFormatException") def toInt: Int = {
    require(s.toIntOption.isDefined)
    s.toIntOption.get
  }

  @raises("NumberFormatException") def toLong: Long = {
    require(s.toLongOption.isDefined)
    s.toLongOption.get
  }

  @raises("NumberFormatException") def toDouble: Double = {
    require(isDoubleNumeral(s))
    doubleOf(s)
  }
}

/** For `%5d`, `%-5s` and `%05d`. A negative `width` pads on the right. */
def padded(text: String, width: Int, withZeros: Boolean): String = {
  require(width > Int.MinValue)
  val missing = width.abs - text.length
  if (width < 0) text + " " * missing
  else if (!withZeros) " " * missing + text
  else if (text.startsWith("-")) "-" + "0" * missing + text.drop(1)
  else "0" * missing + text
}

/** The two halves of a character beyond 16 bits stay in their order. */
def reversedKeepingPairs(cs: List[Char], done: List[Char]): List[Char] = {
  cs match {
    case high :: low :: rest if (high & 0xfc00) == 0xd800 && (low & 0xfc00) == 0xdc00 =>
      reversedKeepingPairs(rest, high :: low :: done)
    case first :: rest => reversedKeepingPairs(rest, first :: done)
    case Nil => done
  }
}.ensuring(reversed => reversed.length == cs.length + done.length)

def trimmed(cs: List[Char], isBlank: Char => Boolean): List[Char] = cs.dropWhile(isBlank).reverse.dropWhile(isBlank).reverse

/** The text around each `separator`. `current` is the start of the first piece, reversed. */
def pieces(cs: List[Char], separator: List[Char], current: List[Char]): List[String] = {
  decreases(cs.length)
  if (cs.isEmpty) List(textOf(current.reverse))
  else if (separator.nonEmpty && cs.startsWith(separator)) textOf(current.reverse) :: pieces(cs.drop(separator.length), separator, Nil)
  else pieces(cs.tail, separator, cs.head :: current)
}.ensuring(found => found.nonEmpty)

/** A text without any separator is kept, even if it is empty. */
def withoutEmptyEnd(parts: List[String]): List[String] =
  if (parts.length == 1) parts else parts.reverse.dropWhile(part => part.isEmpty).reverse

/** `blanks` are those at the start of the current line, reversed, while nothing else has come. */
def withoutMargins(cs: List[Char], blanks: List[Char], isInMargin: Boolean): List[Char] = cs match {
  case Nil => blanks.reverse
  case c :: rest if c == '\n' || c == '\r' => blanks.reverse ++ (c :: withoutMargins(rest, Nil, true))
  case c :: rest if isInMargin && c <= ' ' => withoutMargins(rest, c :: blanks, true)
  case '|' :: rest if isInMargin => withoutMargins(rest, Nil, false)
  case c :: rest => blanks.reverse ++ (c :: withoutMargins(rest, Nil, false))
}

def compared(these: List[Char], those: List[Char]): Int =
  if (these.isEmpty || those.isEmpty) these.length - those.length
  else if (these.head != those.head) these.head - those.head
  else compared(these.tail, those.tail)

def withoutSign(cs: List[Char]): List[Char] = if (cs.nonEmpty && (cs.head == '-' || cs.head == '+')) cs.tail else cs

def isWhole(cs: List[Char], radix: Int): Boolean =
  withoutSign(cs).nonEmpty && withoutSign(cs).forall(c => 0 <= c.asDigit && c.asDigit < radix)

def wholeOf(cs: List[Char], radix: Int): BigInt = {
  val size = withoutSign(cs).foldLeft(BigInt(0))((number, c) => number * radix + c.asDigit)
  if (cs.headOption.contains('-')) -size else size
}
