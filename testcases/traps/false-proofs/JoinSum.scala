object T { def g(x: Byte): Int = List(x, 127).sum
 def f: Int = { g(1) }.ensuring(r => r == 128) }
