object T { implicit val n: Numeric[Int] = new Numeric.IntIsIntegral with Ordering.IntOrdering { override def plus(a: Int, b: Int) = a * b }
 def f: Int = { List(2,3,4).sum }.ensuring(r => r == 9) }
