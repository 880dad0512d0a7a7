package superinopentraitseen
trait A { def m: Int = 1 }
trait A2 extends A { override def m: Int = 2 }
trait B extends A { final def g: Int = super.m ensuring (_ == 1) }
