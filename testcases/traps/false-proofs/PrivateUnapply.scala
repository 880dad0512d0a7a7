object X { private def unapply(a: Int): Option[Int] = Some(1); def unapplySeq(a: Int): Option[List[Int]] = Some(List(2)) }
object T { def f: Int = { 1 match { case X(a) => a } }.ensuring(r => r == 1) }
