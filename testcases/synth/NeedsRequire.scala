import leon.collection._
import leon.lang._
import leon.lang.synthesis._

/** No list has a negative length, so the user is told what to require. */
object NeedsRequire {
  def ones(n: BigInt): List[BigInt] = choose { (xs: List[BigInt]) => xs.size == n }

  def below(limit: BigInt): BigInt = choose { (x: BigInt) => limit > 0 && x >= 0 && x < limit }
}
