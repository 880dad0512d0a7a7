case class P(x: Int)
object P { extension (p: P) def m: Int = 1 }
object X { extension (p: P) def m: Int = 2 }
object Y { extension (s: String) def m: Int = 3 }
object T { import X.*
 import Y.*
 def f: Int = { P(1).m }.ensuring(r => r == 1) }
