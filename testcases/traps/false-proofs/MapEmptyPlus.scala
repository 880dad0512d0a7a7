object T { def f: Boolean = { (Map.empty + (1 -> 2, 3 -> 4)).contains((1, 2)) }.ensuring(r => r == true) }
