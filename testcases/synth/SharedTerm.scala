import leon.lang._
import leon.lang.synthesis._

object SharedTerm {
  def square(a: BigInt, b: BigInt, c: BigInt): BigInt = choose { (x: BigInt) =>
    x - 2 * a * b * c == a * a * b * b + c * c
  }
}
