object T { def getX: Int = 1
 case class P(@scala.beans.BeanProperty x: Int) { def k: Int = getX }
 def f: Int = { P(2).k }.ensuring(r => r == 1) }
