import leon.collection._
import leon.lang._

/** The call breaks the callee's precondition. */
object BrokenRequire {
  def gap(low: BigInt, high: BigInt): BigInt = {
    require(low <= high)
    high - low
  }

  def distance(a: BigInt, b: BigInt): BigInt = {
    if (a <= b) gap(a, b) else gap(a, b)
  } ensuring { d => d >= 0 && (a + d == b || b + d == a) }
}
