object X { def m(a: Int) = 2 }
import X._
case class O() { import O._
 def k = m(1) }
object O { private[this] def m(a: Int) = 1 }
object T { def f: Int = { O().k }.ensuring(r => r == 1) }
