import leon.annotation._
import leon.lang._
import leon.lang.synthesis._
import scala.annotation.tailrec

object FactorialOnto {
  @ghost
  def factorial(n: BigInt): BigInt = if (n <= 0) BigInt(1) else n * factorial(n - 1)

  @tailrec
  def factorialOnto(n: BigInt, done: BigInt): BigInt = {
    require(n >= 0)
    choose((product: BigInt) => product == done * factorial(n))
  }
}
