package objectlambdainparentinvariant
sealed abstract class P { def n: Int; require(n > 0) }
case object K extends P { def n: Int = List(1).map(x => x + one).head; def one: Int = 1 }
object T { def f: P = K }
