object T { def g(l: List[(Int, Int)]): Set[(Int, Int)] = l.toSet
 def h(l: List[(Int, Int)]): Boolean = { (l.toSet + (1, 2)).contains((1, 2)) }.ensuring(r => r)
 def f: Boolean = h(Nil) }
