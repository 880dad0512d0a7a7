object T { def g(l: List[(Int, Int)]): Int = (l.toSet - (1, 2)).size
 def f: Int = { g(List((1, 2))) }.ensuring(r => r == 0) }
