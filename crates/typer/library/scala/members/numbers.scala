package scala.members

// The methods of numbers and characters that are no operators of the JVM.

extension (x: Int) {
  def until(end: Int): NumericRange[Int] = asRange(upTo(x, end))
  def to(end: Int): NumericRange[Int] = asRange(through(x, end))

  @raises("IllegalArgumentException") def until(end: Int, step: Int): NumericRange[Int] = {
    require(step != 0)
    asRange(if (x == end || (x < end) != (step > 0)) Nil else stepping(x, if (step > 0) end - 1 else end + 1, step))
  }

  @raises("IllegalArgumentException") def to(end: Int, step: Int): NumericRange[Int] = {
    require(step != 0)
    asRange(stepping(x, end, step))
  }

  def sign: Int = if (x > 0) 1 else if (x < 0) -1 else 0
  def signum: Int = x.sign.toInt
  def compare(that: Int): Int = if (x < that) -1 else if (x == that) 0 else 1
  def compareTo(that: Int): Int = x.compare(that)
  def isValidInt: Boolean = true

  def toBinaryString: String = digitsOf(x & 0xffffffffL, 1, 64)
  def toOctalString: String = digitsOf(x & 0xffffffffL, 3, 64)
  def toHexString: String = digitsOf(x & 0xffffffffL, 4, 64)
}

@wrapping def upTo(from: Int, end: Int): List[Int] = {
  decreases(-1 - from)
  if (from < end) from :: upTo(from + 1, end) else Nil
}.ensuring { numbers =>
  allAtLeast(numbers.toSet, from) && allBelow(numbers.toSet, end) && numbers.isEmpty == (from >= end) &&
  (from >= end || end - from < 0 || numbers.length == end - from)
}

@wrapping def through(from: Int, last: Int): List[Int] = {
  decreases(-1 - from)
  if (from < last) from :: through(from + 1, last) else if (from == last) from :: Nil else Nil
}.ensuring { numbers =>
  allAtLeast(numbers.toSet, from) && allAtMost(numbers.toSet, last) && numbers.isEmpty == (from > last) &&
  (from > last || last - from + 1 <= 0 || numbers.length == last - from + 1)
}

def stepping(from: Int, last: Int, step: Int): List[Int] =
  if (step > 0) rising(from, last, step) else falling(from, last, step)

@wrapping def rising(from: Int, last: Int, step: Int): List[Int] = {
  decreases(-1 - from)
  if (from > last) Nil else from :: (if (from + step > from) rising(from + step, last, step) else Nil)
}.ensuring(numbers => allAtLeast(numbers.toSet, from) && allAtMost(numbers.toSet, last))

@wrapping def falling(from: Int, last: Int, step: Int): List[Int] = {
  if (from < last) Nil else from :: (if (from + step < from) falling(from + step, last, step) else Nil)
}.ensuring(numbers => allAtMost(numbers.toSet, from) && allAtLeast(numbers.toSet, last))

extension (x: Long) {
  def until(end: Long): NumericRange[Long] = asRange(upToLong(x, end))
  def to(end: Long): NumericRange[Long] = asRange(throughLong(x, end))

  // These two fail only when the range is used.
  def until(end: Long, step: Long): NumericRange[Long] = {
    require(step != 0)
    asRange(if (x == end || (x < end) != (step > 0)) Nil else steppingLong(x, if (step > 0) end - 1 else end + 1, step))
  }

  def to(end: Long, step: Long): NumericRange[Long] = {
    require(step != 0)
    asRange(steppingLong(x, end, step))
  }

  def sign: Long = if (x > 0) 1 else if (x < 0) -1 else 0
  def signum: Int = x.sign.toInt
  def compare(that: Long): Int = if (x < that) -1 else if (x == that) 0 else 1
  def compareTo(that: Long): Int = x.compare(that)
  def isValidInt: Boolean = Int.MinValue <= x && x <= Int.MaxValue

  def toBinaryString: String = digitsOf(x, 1, 64)
  def toOctalString: String = digitsOf(x, 3, 64)
  def toHexString: String = digitsOf(x, 4, 64)
}

@wrapping def upToLong(from: Long, end: Long): List[Long] = {
  decreases(-1 - from)
  if (from < end) from :: upToLong(from + 1, end) else Nil
}.ensuring { numbers =>
  allAtLeast(numbers.toSet, from) && allBelow(numbers.toSet, end) && numbers.isEmpty == (from >= end)
}

@wrapping def throughLong(from: Long, last: Long): List[Long] = {
  decreases(-1 - from)
  if (from < last) from :: throughLong(from + 1, last) else if (from == last) from :: Nil else Nil
}.ensuring { numbers =>
  allAtLeast(numbers.toSet, from) && allAtMost(numbers.toSet, last) && numbers.isEmpty == (from > last)
}

def steppingLong(from: Long, last: Long, step: Long): List[Long] =
  if (step > 0) risingLong(from, last, step) else fallingLong(from, last, step)

@wrapping def risingLong(from: Long, last: Long, step: Long): List[Long] = {
  decreases(-1 - from)
  if (from > last) Nil else from :: (if (from + step > from) risingLong(from + step, last, step) else Nil)
}.ensuring(numbers => allAtLeast(numbers.toSet, from) && allAtMost(numbers.toSet, last))

@wrapping def fallingLong(from: Long, last: Long, step: Long): List[Long] = {
  if (from < last) Nil else from :: (if (from + step < from) fallingLong(from + step, last, step) else Nil)
}.ensuring(numbers => allAtMost(numbers.toSet, from) && allAtLeast(numbers.toSet, last))

/** `number` without a sign, in at most `count` digits of so many `bits`. */
@wrapping def digitsOf(number: Long, bits: Int, count: Int): String = {
  val digit = (number & ((1 << bits) - 1)).toInt
  val last = textOf(List((if (digit < 10) '0' + digit else 'a' + digit - 10).toChar))
  if (count <= 0 || (number >>> bits) == 0) last else digitsOf(number >>> bits, bits, count - 1) + last
}

extension (c: Char) {
  @offered def isDigit: Boolean = if (c < 128) '0' <= c && c <= '9' else isDigitInUnicode(c)
  @offered def isLetter: Boolean = if (c < 128) c.isUpper || c.isLower else isLetterInUnicode(c)
  @offered def isUpper: Boolean = if (c < 128) 'A' <= c && c <= 'Z' else isUpperInUnicode(c)
  @offered def isLower: Boolean = if (c < 128) 'a' <= c && c <= 'z' else isLowerInUnicode(c)
  def isLetterOrDigit: Boolean = c.isLetter || c.isDigit
  def isControl: Boolean = c < 32 || (127 <= c && c <= 159)

  def isWhitespace: Boolean = if (c < 128) (9 <= c && c <= 13) || (28 <= c && c <= 32) else isWhitespaceInUnicode(c)

  @offered def toUpper: Char = if (c >= 128) upperInUnicode(c) else if (c.isLower) (c - 32).toChar else c
  @offered def toLower: Char = if (c >= 128) lowerInUnicode(c) else if (c.isUpper) (c + 32).toChar else c

  @offered def asDigit: Int =
    if (c >= 128) digitInUnicode(c).max(-1).min(35) else if (c.isDigit) c - '0' else if (c.isLetter) c.toLower - 'a' + 10 else -1

  @unconverted def until(end: Char): NumericRange[Char] = asRange(upTo(c, end).map(code => code.toChar))
  @unconverted def to(end: Char): NumericRange[Char] = asRange(through(c, end).map(code => code.toChar))
  @unconverted def compare(that: Char): Int = c - that
  @unconverted def compareTo(that: Char): Int = c - that
  @unconverted def min(that: Char): Char = if (c <= that) c else that
  @unconverted def max(that: Char): Char = if (c >= that) c else that
}

extension (x: Double) {
  def isNaN: Boolean = x != x
  def isInfinite: Boolean = x == Double.PositiveInfinity || x == Double.NegativeInfinity
  def isInfinity: Boolean = x.isInfinite
  def isFinite: Boolean = !x.isNaN && !x.isInfinite
  def isWhole: Boolean = x.isFinite && x.floor == x

  @offered def abs: Double = if (x == 0.0) 0.0 else if (x < 0.0) -x else x
  def sign: Double = if (x > 0.0) 1.0 else if (x < 0.0) -1.0 else x
  def floor: Double = floorOf(x)
  def ceil: Double = ceilOf(x)
  def round: Long = (if (x - x.floor >= 0.5) x.floor + 1.0 else x.floor).toLong

  @offered def min(that: Double): Double = if (x.isNaN || (!that.isNaN && x.compare(that) <= 0)) x else that
  @offered def max(that: Double): Double = if (x.compare(that) >= 0) x else that

  /** A total order: -0.0 is below 0.0, and NaN is above all. */
  def compare(that: Double): Int =
    if (x < that) -1
    else if (x > that) 1
    else if (x.isNaN || that.isNaN) (if (!x.isNaN) -1 else if (that.isNaN) 0 else 1)
    else if (x != 0.0 || 1.0 / x == 1.0 / that) 0
    else if (1.0 / x < 0.0) -1
    else 1
}

extension (x: BigInt) {
  def sign: BigInt = x.signum
  def signum: Int = if (x > 0) 1 else if (x < 0) -1 else 0
  def compare(that: BigInt): Int = (x - that).signum
  def compareTo(that: BigInt): Int = x.compare(that)

  def isValidInt: Boolean = Int.MinValue <= x && x <= Int.MaxValue
  def isValidLong: Boolean = Long.MinValue <= x && x <= Long.MaxValue
  @wrapping def intValue: Int = x.toInt
  @wrapping def longValue: Long = x.toLong
  def doubleValue: Double = x.toDouble

  @raises("ArithmeticException") def /%(that: BigInt): (BigInt, BigInt) = {
    require(that != 0)
    (x / that, x % that)
  }

  @raises("ArithmeticException") def pow(exp: Int): BigInt = {
    require(exp >= 0)
    if (exp == 0) BigInt(1) else x * x.pow(exp - 1)
  }.ensuring(power => x <= 0 || power > 0)

  def gcd(that: BigInt): BigInt = {
    decreases(that.abs)
    if (that == 0) x.abs else that.gcd(x.abs % that.abs)
  }.ensuring(divisor => divisor >= 0 && (divisor > 0 || (x == 0 && that == 0)))

  /** A negative exponent needs an inverse, which is not modelled. */
  def modPow(exp: BigInt, m: BigInt): BigInt = {
    require(exp >= 0 && m > 0)
    if (exp == 0) BigInt(1).mod(m)
    else {
      val half = x.modPow(exp / 2, m)
      (if (exp % 2 == 0) half * half else half * half * x).mod(m)
    }
  }

  def <<(n: Int): BigInt = if (n >= 0) x * BigInt(2).pow(n) else halved(halved(x, -1 - n), 1)
  def >>(n: Int): BigInt = if (n >= 0) halved(x, n) else x * 2 * BigInt(2).pow(-1 - n)
  def unary_~ : BigInt = -x - 1
  def |(that: BigInt): BigInt = x + that - (x & that)
  def ^(that: BigInt): BigInt = x + that - 2 * (x & that)

  def &(that: BigInt): BigInt = {
    decreases(x.abs)
    if (x == 0) x else if (x == -1) that else 2 * (halved(x, 1) & halved(that, 1)) + x.mod(2).min(that.mod(2))
  }

  @raises("ArithmeticException") def testBit(n: Int): Boolean = {
    require(n >= 0)
    halved(x, n).mod(2) == 1
  }

  @wrapping def bitLength: Int = if (x < 0) bitsOf(-x - 1).length else bitsOf(x).length
  @wrapping def bitCount: Int = bitsOf(if (x < 0) -x - 1 else x).count(bit => bit)

  def until(end: BigInt): NumericRange[BigInt] = asRange(upToBigInt(x, end))
  def to(end: BigInt): NumericRange[BigInt] = asRange(upToBigInt(x, end + 1))
}

/** Rounds down, `times` times. */
def halved(x: BigInt, times: Int): BigInt =
  if (times <= 0) x else if (times == 1) (x - x.mod(2)) / 2 else halved((x - x.mod(2)) / 2, times - 1)

def bitsOf(x: BigInt): List[Boolean] = if (x <= 0) Nil else (x % 2 == 1) :: bitsOf(x / 2)

def upToBigInt(from: BigInt, end: BigInt): List[BigInt] = {
  if (from < end) from :: upToBigInt(from + 1, end) else Nil
}.ensuring(numbers => allAtLeast(numbers.toSet, from) && allBelow(numbers.toSet, end))
