case class P(x: Int) { private[this] def m(a: Int) = 1; def m(a: BigInt) = 2
 def k = { val o = this; o.m(1) } }
object T { def f: Int = { P(1).k }.ensuring(r => r == 2) }
