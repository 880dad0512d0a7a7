package objectensuringinparentinit
sealed abstract class P { def n: Int; val m: Int = n }
case object K extends P { def n: Int = 1 ensuring (_ == one); def one: Int = 1 }
object T { def f: Int = K.m ensuring (_ == 1) }
