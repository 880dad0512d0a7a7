object T { def g(x: Unit): Int = 1
 def f: Int = g(1, 2) }
