object T { def _1: Int = 1
 case class P(x: Int) { def k: Int = _1 }
 def f: Int = { P(2).k }.ensuring(r => r == 1) }
