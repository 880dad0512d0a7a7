enum E { case A, B
 val n: Int = E.g }
object E { val k: Int = 5; def g: Int = k }
object T { def f: Int = { E.A.n }.ensuring(r => r == 5) }
