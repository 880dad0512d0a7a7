package enuminvariantstartsobject
enum E { case A, B; require(U.one == 1) }
object U { def one: Int = 1; val r: E = E.B }
object T { def f: Boolean = { val b: E = E.A; U.r == E.B }.ensuring(r => r) }
