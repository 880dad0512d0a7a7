sealed trait S
case object C extends S { val z: Int = T.k }
case class D() extends S
object T { val a: Int = (D(): S) match { case C => 1; case _ => 2 }
 val k: Int = 1
 def f: Int = { C.z }.ensuring(r => r == 1) }
