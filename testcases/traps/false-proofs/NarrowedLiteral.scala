object T { def g(b: Boolean, x: Byte): Int = (if b then x else -128).abs
 def f: Int = { g(false, 1) }.ensuring(r => r == 128) }
