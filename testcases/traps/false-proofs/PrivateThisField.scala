sealed abstract class S { def m: Int = 1 }
case class C() extends S { private[this] val m: Int = 2 }
object T { def g(s: S) = s.m
 def f: Int = { g(C()) }.ensuring(r => r == 2) }
