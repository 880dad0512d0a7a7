case class P(x: Int)
object P { extension (p: P) def m: Int = 1 }
object T { extension (p: P) def m: Int = 2
 def g(m: Int): Int = P(1).m
 def f: Int = { g(1) }.ensuring(r => r == 1) }
