sealed trait S { def _2: Int = 7 }
case class P(x: (Int, Int)) extends S
object T { def f: Int = { P((1, 2)) match { case P(a, b) => b } }.ensuring(r => r == 2) }
