object T { val a: Int = l
 lazy val l: Int = b
 val b: Int = 1
 def f: Int = { l }.ensuring(r => r == 1) }
