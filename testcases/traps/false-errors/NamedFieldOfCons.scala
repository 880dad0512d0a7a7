object T { def f: Int = ::(head = 1, next = Nil).head }
