object T { def g(x: Byte): Int = List(x, -128).map(_.abs).last
 def f: Int = { g(1) }.ensuring(r => r == 128) }
