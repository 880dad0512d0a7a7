package decreasesdivides
import stainless.lang._
object T { def g(n: BigInt, d: BigInt): BigInt = { require(n >= 0); decreases(n / d); if (n == 0) BigInt(0) else g(n - 1, d) }; def f = g(1, 0) }
