case class P(x: Int)
object P { extension (p: P) def formatted(s: String): String = "zz" }
object T { def f: String = { P(1).formatted("a") }.ensuring(r => r == "zz") }
