package decreasesevaluated
import stainless.lang._
import stainless.collection._
object T { def g(l: List[BigInt]): BigInt = { decreases(l.tail.size); l match { case Nil() => BigInt(0); case Cons(_, t) => g(t) } }
 def f: BigInt = g(List(BigInt(1))) }
