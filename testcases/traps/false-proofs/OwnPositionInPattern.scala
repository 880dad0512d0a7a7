case class P(x: Int) { def _1: Int = 7 }
object T { def f: Int = { P(1) match { case P(a) => a } }.ensuring(r => r == 1) }
