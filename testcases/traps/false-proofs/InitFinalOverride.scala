sealed trait S { def k: BigInt; val d: BigInt = k }
case class A() extends S { final val k = 1 }
object T { def f: BigInt = { A().d }.ensuring(r => r == BigInt(1)) }
