package valcomparesminimal
trait A
case class B() extends A
case class Box[X](x: X, y: X) { val ok: Boolean = ((x == y) == (y == x)) ensuring (r => r) }
object U { def g(a: A): Boolean = { val b = Box[A](a, B()); true } }
