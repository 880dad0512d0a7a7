case class P(x: Int)
object T { def g(p: P): Int = p match { case P => 1; case _ => 2 }
 def f: Int = g(P(1)) }
