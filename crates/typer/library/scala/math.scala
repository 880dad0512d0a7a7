package scala

package object math {
  @offered def min(x: Int, y: Int): Int = if (x <= y) x else y
  @offered def max(x: Int, y: Int): Int = if (x >= y) x else y
  @offered @mayOverflow def abs(x: Int): Int = if (x < 0) -x else x
  def signum(x: Int): Int = x.sign

  @raises("ArithmeticException") def floorMod(x: Int, y: Int): Int = {
    require(y != 0)
    if (x % y != 0 && (x < 0) != (y < 0)) x % y + y else x % y
  }

  @raises("ArithmeticException") @wrapping def floorDiv(x: Int, y: Int): Int = {
    require(y != 0)
    if (x % y != 0 && (x < 0) != (y < 0)) x / y - 1 else x / y
  }

  @raises("ArithmeticException") @wrapping def addExact(x: Int, y: Int): Int = {
    require((x < 0) != (y < 0) || (x + y < 0) == (x < 0))
    x + y
  }

  @offered def min(x: Long, y: Long): Long = if (x <= y) x else y
  @offered def max(x: Long, y: Long): Long = if (x >= y) x else y
  @offered @mayOverflow def abs(x: Long): Long = if (x < 0) -x else x
  def signum(x: Long): Long = x.sign

  @raises("ArithmeticException") def floorMod(x: Long, y: Long): Long = {
    require(y != 0)
    if (x % y != 0 && (x < 0) != (y < 0)) x % y + y else x % y
  }

  @raises("ArithmeticException") @wrapping def floorDiv(x: Long, y: Long): Long = {
    require(y != 0)
    if (x % y != 0 && (x < 0) != (y < 0)) x / y - 1 else x / y
  }

  @raises("ArithmeticException") @wrapping def addExact(x: Long, y: Long): Long = {
    require((x < 0) != (y < 0) || (x + y < 0) == (x < 0))
    x + y
  }

  def min(x: Double, y: Double): Double = x.min(y)
  def max(x: Double, y: Double): Double = x.max(y)
  def abs(x: Double): Double = x.abs

  // For a whole number, the real overloads are those of `Float` or `Long`.
  @unconverted def round(x: Double): Long = x.round
  @unconverted def signum(x: Double): Double = x.sign

  def Pi: Double = 3.141592653589793
  def E: Double = 2.718281828459045

  def sqrt(x: Double): Double = members.sqrtOf(x)
  def floor(x: Double): Double = members.floorOf(x)
  def ceil(x: Double): Double = members.ceilOf(x)
  def rint(x: Double): Double = members.rintOf(x)
  def exp(x: Double): Double = members.expOf(x)
  def log(x: Double): Double = members.logOf(x)
  def log10(x: Double): Double = members.log10Of(x)
  def cbrt(x: Double): Double = members.cbrtOf(x)
  def sin(x: Double): Double = members.sinOf(x)
  def cos(x: Double): Double = members.cosOf(x)
  def tan(x: Double): Double = members.tanOf(x)
  def asin(x: Double): Double = members.asinOf(x)
  def acos(x: Double): Double = members.acosOf(x)
  def atan(x: Double): Double = members.atanOf(x)
  def pow(x: Double, y: Double): Double = members.powOf(x, y)
  def hypot(x: Double, y: Double): Double = members.hypotOf(x, y)
  def atan2(x: Double, y: Double): Double = members.atan2Of(x, y)
}
