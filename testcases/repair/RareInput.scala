import leon.collection._
import leon.lang._

/** Only the solver finds the failing input. */
object RareInput {
  def price(units: BigInt): BigInt = {
    require(units >= 0)
    if (7 * units + 3 == 86419749) units - 1 else units
  } ensuring { cost => cost >= units }
}
