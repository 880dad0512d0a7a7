object T { implicit def c2i(c: Char): Int = 0
 def g(c: Char): Int = c
 def f: Int = { g('a') }.ensuring(r => r == 97) }
