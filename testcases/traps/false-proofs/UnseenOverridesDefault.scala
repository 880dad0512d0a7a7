package unseenoverridesdefault
trait A { def m(n: Int = 1): Int = { n } ensuring (_ == n) }
case class B() extends A
object U { def g(a: A): Int = { a.m() } ensuring (_ == 1) }
