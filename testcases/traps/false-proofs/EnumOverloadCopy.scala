enum E { case A; case B(x: Int) }
object T { def g(e: E) = 1; def g(b: E.B) = 2
 def f: Int = { g(E.B(1).copy(x = 2)) }.ensuring(r => r == 2) }
