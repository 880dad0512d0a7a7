object T { def given_Int: Int = 1
 object In { given Int = 2
  def k: Int = given_Int }
 def f: Int = { In.k }.ensuring(r => r == 1) }
