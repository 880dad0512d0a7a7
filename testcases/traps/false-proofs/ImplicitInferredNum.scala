case class Ord[X](v: Int)
object Ord { implicit val a: Ord[Int] = Ord[Int](2) }
object T { def k[X](x: X)(implicit o: Ord[X]): Int = o.v
 def g(implicit o: Ord[BigInt]): Int = k(1)
 def f: Int = { g(Ord[BigInt](1)) }.ensuring(r => r == 1) }
