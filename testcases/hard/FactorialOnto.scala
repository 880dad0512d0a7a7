import leon.annotation._
import leon.lang._
import leon.lang.synthesis._

object FactorialOnto {
  @ghost
  def factorial(n: BigInt): BigInt = if (n <= 0) BigInt(1) else n * factorial(n - 1)

  @tailCalls
  def factorialOnto(n: BigInt, done: BigInt): BigInt = {
    require(n >= 0)
    choose((product: BigInt) => product == done * factorial(n))
  }
}
