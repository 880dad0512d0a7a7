package invariantstartsobjectnull
sealed abstract class P { require(U.one == 1) }
case object K extends P
object U { def one: Int = 1; val r: List[P] = List(K) }
object T { def f: Boolean = { val b: P = K; U.r.head == b } ensuring (r => r) }
