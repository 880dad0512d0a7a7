import leon.lang._
import leon.lang.synthesis._

/** A specification that is a disjunction. */
object PickPositive {
  def pick(a: BigInt, b: BigInt): BigInt = {
    require(a > 0 || b > 0)
    choose { (x: BigInt) => (x == a && a > 0) || (x == b && b > 0) }
  }
}
