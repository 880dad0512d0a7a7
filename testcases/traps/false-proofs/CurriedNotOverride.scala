sealed abstract class S { def m(a: Int, b: Int): Option[Int] = None }
case class C() extends S { def m(a: Int)(b: Int): Some[Int] = Some(1) }
object T { def g(s: S) = s.m(1, 2)
 def f: Boolean = { g(C()).isDefined }.ensuring(r => r == true) }
