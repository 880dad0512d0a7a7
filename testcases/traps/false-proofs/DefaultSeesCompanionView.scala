object T { case class P(x: BigInt = 1)
 object P { implicit def c(i: Int): BigInt = BigInt(0) }
 def f: BigInt = { P().x }.ensuring(r => r == BigInt(1)) }
