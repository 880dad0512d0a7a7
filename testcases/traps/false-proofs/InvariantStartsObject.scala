package invariantstartsobject
case object K { require(U.one == 1); val k: Int = 5 }
object U { def one: Int = 1; val r: Int = K.k }
object T { def f: Int = { val b = K.k; U.r } ensuring (_ == 5) }
