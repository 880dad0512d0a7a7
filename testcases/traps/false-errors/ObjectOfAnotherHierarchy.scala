sealed trait S
sealed trait U
case object A extends S
case object B extends U
object T { def g(x: S): Int = x match { case B => 1; case _ => 2 }
 def f: Int = g(A) }
