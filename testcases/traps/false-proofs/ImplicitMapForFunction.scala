object T { def k(implicit h: Int => Int): Int = h(0)
 def g(implicit h: Int => Int, m: Map[Int, Int]): Int = k
 def f: Int = { g(x => 1, Map(0 -> 2)) }.ensuring(r => r == 1) }
