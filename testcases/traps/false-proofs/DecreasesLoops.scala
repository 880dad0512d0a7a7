package decreasesloops
import stainless.lang._
object T { def g(n: BigInt): BigInt = { decreases(g(n)); n }; def f = g(1) }
