object T { def g(x: Int): BigInt = { val (a, b): (BigInt, BigInt) = (x, x); a + b }
 def f: BigInt = { g(1) }.ensuring(r => r == BigInt(2)) }
