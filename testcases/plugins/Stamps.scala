import leon.lang._
import leon.lang.synthesis._

object Stamps {
  // How many stamps of each value to hand over, or to get back if the number is negative.
  def pay(amount: BigInt): (BigInt, BigInt) = choose((x: BigInt, y: BigInt) => 97 * x + 101 * y == amount)

  def payEvenly(amount: BigInt): (BigInt, BigInt) = {
    require(amount % 2 == 0)
    choose((x: BigInt, y: BigInt) => 94 * x + 106 * y == amount)
  }

  def payWith(amount: BigInt, stamps: BigInt): (BigInt, BigInt, BigInt) = choose {
    (x: BigInt, y: BigInt, z: BigInt) => 23 * x + 40 * y + 95 * z == amount && x + y + z == stamps
  }
}
