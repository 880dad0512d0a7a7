object T { println(B.z)
 val k: Int = 1
 def f: Int = { B.z }.ensuring(r => r == 1) }
object B { val z: Int = T.k }
