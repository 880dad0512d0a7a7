object T { given Conversion[Byte, Int] = _ => 0
 def g(c: Byte): Int = c
 def f: Int = { g(5) }.ensuring(r => r == 5) }
