package patternonunbuiltobject
sealed trait R
sealed abstract class M extends R { val v: Int = U.isK(J) }
case object K extends M
case object J extends R
object U { def isK(x: R): Int = x match { case K => 1; case _ => 0 } }
object T { def f: Int = K.v ensuring (_ == 0) }
