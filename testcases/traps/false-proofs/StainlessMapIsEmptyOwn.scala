package stainlessmapisemptyown
import stainless.lang._
object T { extension (s: Map[Int, Int]) def isEmpty: Boolean = true
 def f: Boolean = Map(1 -> 1).isEmpty.ensuring(r => !r) }
