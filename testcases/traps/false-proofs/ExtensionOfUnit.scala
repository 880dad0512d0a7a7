object T { extension (u: Unit) def abs: Int = 0
 def f: Int = { (-5).abs }.ensuring(r => r == 5) }
