case class O() { def k = O.m(1) }
object O { private[this] def m(a: Int) = 1; def m(a: BigInt) = 2 }
object T { def f: Int = { O().k }.ensuring(r => r == 1) }
