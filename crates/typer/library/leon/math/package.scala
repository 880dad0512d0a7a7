package leon

package object math {
  def min(a: Int, b: Int): Int = if (b < a) b else a

  def max(a: Int, b: Int): Int = if (a < b) b else a

  def min(a: BigInt, b: BigInt): BigInt = if (b < a) b else a

  def max(a: BigInt, b: BigInt): BigInt = if (a < b) b else a

  // Only later versions of Leon have `abs`.
  def abs(a: BigInt): BigInt = max(a, -a)

  /** As on the JVM, the smallest `Int` stays negative. */
  def abs(a: Int): Int = if (a < 0) -a else a
}
