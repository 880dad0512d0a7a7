sealed trait S { def me: S; def m(a: Int, b: Int): Int }
case class P() extends S { def me = this; def m(b: Int, a: Int): Int = b - a }
object T { def f: Int = { P().me.m(a = 1, b = 5) }.ensuring(r => r == 4) }
