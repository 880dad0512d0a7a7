object T { def f: Int = { (Set() + (1, 2)).size }.ensuring(r => r == 1) }
