case class P(x: Int)
object T { extension (a: P) def _1: Int = 9
 def f: Int = { P(1)._1 }.ensuring(r => r == 9) }
