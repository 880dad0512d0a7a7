package stainless

package object math {
  def min(a: Int, b: Int): Int = if (b < a) b else a

  def max(a: Int, b: Int): Int = if (a < b) b else a

  def min(a: BigInt, b: BigInt): BigInt = if (b < a) b else a

  def max(a: BigInt, b: BigInt): BigInt = if (a < b) b else a

  def abs(a: BigInt): BigInt = max(a, -a)

  /** The smallest `Int` has no positive counterpart. */
  def abs(a: Int): Int = {
    require(a != Int.MinValue)
    if (a < 0) -a else a
  }

  def signum(x: Int): Int = if (x < 0) -1 else if (x > 0) 1 else 0

  /** Rounds down, where `/` rounds towards zero. */
  def floorDiv(x: Int, y: Int): Int = {
    require(y != 0 && (x != Int.MinValue || y != -1))
    if (x % y == 0 || (x < 0) == (y < 0)) x / y else x / y - 1
  }

  /** Takes the sign of `y`, where `%` takes that of `x`. */
  def floorMod(x: Int, y: Int): Int = {
    require(y != 0)
    if (x % y == 0 || (x < 0) == (y < 0)) x % y else x % y + y
  }

  def min(a: Long, b: Long): Long = if (b < a) b else a

  def max(a: Long, b: Long): Long = if (a < b) b else a

  def abs(a: Long): Long = {
    require(a != Long.MinValue)
    if (a < 0L) -a else a
  }

  def signum(x: Long): Long = if (x < 0L) -1L else if (x > 0L) 1L else 0L

  def floorDiv(x: Long, y: Long): Long = {
    require(y != 0L && (x != Long.MinValue || y != -1L))
    if (x % y == 0L || (x < 0L) == (y < 0L)) x / y else x / y - 1L
  }

  def floorMod(x: Long, y: Long): Long = {
    require(y != 0L)
    if (x % y == 0L || (x < 0L) == (y < 0L)) x % y else x % y + y
  }

  def min(a: Nat, b: Nat): Nat = if (b < a) b else a

  def max(a: Nat, b: Nat): Nat = if (a < b) b else a

  /** Not always the largest: as in Stainless, `c` is overlooked when `a >= b`. */
  def max(a: BigInt, b: BigInt, c: BigInt): BigInt = if (a < b) max(b, c) else a

  // Implicit in Stainless. If it were here too, Margay would refuse `max(n, 0)`.
  def bigIntToNat(b: BigInt): Nat = {
    require(b >= 0)
    Nat(b)
  }
}
