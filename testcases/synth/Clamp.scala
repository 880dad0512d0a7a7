import leon.lang._
import leon.lang.synthesis._

/** No recursion, only comparisons. */
object Clamp {
  def clamp(x: BigInt, low: BigInt, high: BigInt): BigInt = {
    require(low <= high)
    choose { (y: BigInt) =>
      (x >= low || y == low) && (x <= high || y == high) && (y == x || x < low || x > high)
    }
  }
}
