case class P(x: Int)
object P { extension (p: P) def m: Int = 1 }
object T { implicit class R(p: P) { def m: Int = 2 }
 def f: Int = { P(1).m }.ensuring(r => r == 1) }
