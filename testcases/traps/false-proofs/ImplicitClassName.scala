object T { def R(x: Int): Option[Int] = Some(1)
 object In { implicit class R(x: Int) { def get: Int = 2 }
  def k: Int = R(1).get }
 def f: Int = { In.k }.ensuring(r => r == 1) }
