trait Tr { val d: Int = B.z }
object T extends Tr { val k: Int = 1
 def f: Int = { B.z }.ensuring(r => r == 1) }
object B { val z: Int = T.k }
