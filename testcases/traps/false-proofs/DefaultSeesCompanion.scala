object T { val k: Int = 1
 case class P(x: Int = k)
 object P { val k: Int = 2 }
 def f: Int = { P().x }.ensuring(r => r == 1) }
