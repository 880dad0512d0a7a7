import leon.annotation._
import leon.lang._
import leon.lang.synthesis._

object FibonacciFrom {
  @ghost
  def fibonacci(n: BigInt, first: BigInt, second: BigInt): BigInt =
    if (n <= 0) first
    else if (n == 1) second
    else fibonacci(n - 1, first, second) + fibonacci(n - 2, first, second)

  @tailCalls
  def fibonacciFrom(n: BigInt, first: BigInt, second: BigInt): BigInt = {
    require(n >= 0)
    choose((value: BigInt) => value == fibonacci(n, first, second))
  }
}
