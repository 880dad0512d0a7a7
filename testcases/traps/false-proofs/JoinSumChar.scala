object T { def g(x: Char): Int = List(x, 65535).sum
 def f: Int = { g('a') }.ensuring(r => r == 65632) }
