sealed trait S
case class A() extends S
case class Ord[X](v: Int)
object Ord { implicit val a: Ord[A] = Ord[A](2) }
object T { def k[X](x: X)(implicit o: Ord[X]): Int = o.v
 def g(implicit o: Ord[S]): Int = k(A())
 def f: Int = { g(Ord[S](1)) }.ensuring(r => r == 1) }
