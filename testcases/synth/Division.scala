import leon.lang._
import leon.lang.synthesis._

object Division {
  def weeks(days: BigInt): BigInt = {
    require(days >= 0)
    choose((n: BigInt) => 7 * n <= days && days < 7 * n + 7)
  }

  def divide(a: BigInt, b: BigInt): (BigInt, BigInt) = {
    require(a >= 0 && b > 0)
    choose((quotient: BigInt, remainder: BigInt) => quotient * b + remainder == a && 0 <= remainder && remainder < b)
  }

  def price(a: BigInt, b: BigInt): BigInt = choose((x: BigInt) => x + 17 * b == 4 * (a + 250))

  def root(n: BigInt): BigInt = {
    require(n >= 0)
    choose((r: BigInt) => r >= 0 && r * r <= n && n < (r + 1) * (r + 1))
  }
}
