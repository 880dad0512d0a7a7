import leon.lang._
import leon.lang.synthesis._

object Balance {
  def left(income: BigInt, rent: BigInt, food: BigInt, months: BigInt): BigInt = choose { (rest: BigInt) =>
    rest + (rent + food) * months + 1 == income * months
  }
}
