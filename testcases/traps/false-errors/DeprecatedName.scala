object T { def g(@deprecatedName("y") x: Int): Int = x
 def f: Int = g(y = 1) }
