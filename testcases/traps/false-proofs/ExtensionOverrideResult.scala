sealed trait S { def me: S }
case class P(x: Int) extends S { def me = this }
object T { implicit class R(p: S) { def x: Int = 9 }
 def f: Int = { P(1).me.x }.ensuring(r => r == 1) }
