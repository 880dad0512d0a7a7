sealed abstract class S { def z: Int; val d: Int = 1 / z }
case class A(z: Int, override val d: Int) extends S
object T { def f: Int = { A(0, 1).d }.ensuring(r => r == 1) }
