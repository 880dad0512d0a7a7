enum E { case A, B }
object E { val z: Int = T.k }
object T { val e: E = E.A
 val k: Int = 1
 def f: Int = { E.z }.ensuring(r => r == 1) }
