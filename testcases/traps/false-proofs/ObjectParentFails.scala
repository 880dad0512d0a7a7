abstract class H { def k: Int; require(k > 0) }
object O extends H { val k: Int = 1 }
object T { def f: Int = { O.k }.ensuring(r => r == 1) }
