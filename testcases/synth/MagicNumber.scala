import leon.lang._
import leon.lang.synthesis._

/** No inputs: the solver finds the constants. */
object MagicNumber {
  def coins: (BigInt, BigInt) = choose { (threes: BigInt, sevens: BigInt) =>
    threes + sevens == 100 && 3 * threes + 7 * sevens == 428
  }
}
