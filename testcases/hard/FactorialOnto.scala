import leon.lang._
import leon.lang.synthesis._
import scala.annotation.tailrec

object FactorialOnto {
  // The slow definition is private, so the result cannot call it.
  object Specification {
    private def factorial(n: BigInt): BigInt = if (n <= 0) BigInt(1) else n * factorial(n - 1)

    def isFactorialOnto(n: BigInt, done: BigInt, product: BigInt): Boolean = product == done * factorial(n)
  }

  @tailrec
  def factorialOnto(n: BigInt, done: BigInt): BigInt = {
    require(n >= 0)
    choose((product: BigInt) => Specification.isFactorialOnto(n, done, product))
  }
}
