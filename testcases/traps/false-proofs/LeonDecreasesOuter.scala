package leondecreasesouter
import U._
object U { def decreases(x: BigInt): Unit = assert(x > 0) }
object T { import leon.lang._; def f: BigInt = { decreases(BigInt(0)); 1 } }
