import leon.lang._
import leon.lang.synthesis._

/** `?(..)` picks among the alternatives given. */
object Suggestions {
  def distance(a: BigInt, b: BigInt): BigInt = {
    if (a < b) ?(a - b, b - a, a + b) else a - b
  } ensuring { d => d >= 0 && (a + d == b || b + d == a) }
}
