case class P(x: Int)
object P { val z: Int = 1 / 0 }
object T { def f: Int = { P(1).x }.ensuring(r => r == 1) }
