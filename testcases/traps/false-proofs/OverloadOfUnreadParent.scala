sealed abstract class Above { def pick(xs: Int*): Int = 0 }
case class Below() extends Above { def pick(x: Int, y: BigInt): Int = 1 }
object T { def f: Int = 10 / Below().pick(1, 2) }
