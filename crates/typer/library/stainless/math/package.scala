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
}
