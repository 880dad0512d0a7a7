sealed abstract class S { protected def m(a: Int) = 1; def m(a: BigInt) = 2 }
case class C() extends S
object C { def k = C().m(1) }
object T { def f: Int = { C.k }.ensuring(r => r == 2) }
