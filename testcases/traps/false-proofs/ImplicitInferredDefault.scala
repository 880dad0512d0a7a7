sealed trait S
case class A() extends S
case class Ord[X](v: Int)
object T { def k[X](x: X)(implicit o: Ord[X] = Ord[X](2)): Int = o.v
 def g(implicit o: Ord[S]): Int = k(A())
 def f: Int = { g(Ord[S](1)) }.ensuring(r => r == 1) }
