enum E { case A, B
 val n: Int = E.k }
object E { val k: Int = 1 }
object T { def f: Int = { E.A.n }.ensuring(r => r == 1) }
