package objectlambdainparentinit
sealed abstract class P { def n: Int; val m: Int = n }
case object K extends P { def n: Int = List(1).map(x => x + one).head; def one: Int = 1 }
object T { def f: Int = K.m ensuring (_ == 2) }
