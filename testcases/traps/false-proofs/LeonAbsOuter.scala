package leonabsouter
import U._
object U { def abs(x: BigInt): BigInt = x }
object T { import leon.math._; def f: BigInt = abs(BigInt(-1)) ensuring (_ == 1) }
