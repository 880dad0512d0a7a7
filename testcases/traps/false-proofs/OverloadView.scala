case class W(x: Int)
object T { implicit def w(x: Int): W = W(x)
 def g(a: W) = 1; def g(a: Unit) = 2
 def f: Int = { g(1) }.ensuring(r => r == 2) }
