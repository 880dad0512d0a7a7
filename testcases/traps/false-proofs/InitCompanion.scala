object T { val p: P = P(1)
 val k: Int = 1
 def f: Int = { P.z }.ensuring(r => r == 1) }
case class P(x: Int)
object P { val z: Int = T.k }
