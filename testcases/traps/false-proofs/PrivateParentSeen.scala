sealed abstract class S { private def m: Int = 1
 def k: Int = this match { case c: C => c.m } }
case class C() extends S
object S { extension (c: C) def m: Int = 2 }
object T { def f: Int = { C().k }.ensuring(r => r == 1) }
