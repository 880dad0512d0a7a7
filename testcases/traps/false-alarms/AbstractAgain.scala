sealed abstract class S { def m: Int = 1 }
sealed trait B extends S { def m: Int }
case class C() extends B
object T { def f: Int = C().m }
