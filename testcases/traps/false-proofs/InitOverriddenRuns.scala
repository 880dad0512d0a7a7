sealed abstract class S { def z: Int; val d: Int = 1 / z }
case class A(z: Int) extends S { override val d: Int = 2 }
object T { def f: Int = { A(0).d }.ensuring(r => r == 2) }
