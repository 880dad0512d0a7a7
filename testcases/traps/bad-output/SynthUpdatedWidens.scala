object T { def g(m: Map[Int, BigInt], x: Int): Map[Int, BigInt] = { ??? : Map[Int, BigInt] } ensuring (r => r == m.updated(x, BigInt(0)))
 def f = g(Map(), 1)(1) + 1 }
