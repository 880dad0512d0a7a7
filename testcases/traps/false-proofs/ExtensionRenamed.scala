object X { extension (p: Int) def big: Int = 2 }
object T { import X.{big as abs}
 def f: Int = { (-5).abs }.ensuring(r => r == 5) }
