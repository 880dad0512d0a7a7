package leonsetnonemptyown
import leon.lang._
object T { implicit class R(s: Set[Int]) { def nonEmpty: Boolean = false }; def f: Boolean = Set(1).nonEmpty ensuring (r => r) }
