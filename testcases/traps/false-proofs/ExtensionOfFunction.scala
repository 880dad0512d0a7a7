object T { extension (u: Int => Int) def ->(x: Int): (Int, Int) = (0, 0)
 def f: Int = { (List(1) -> 2)._2 }.ensuring(r => r == 2) }
