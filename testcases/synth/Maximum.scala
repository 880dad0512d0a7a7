import leon.collection._
import leon.lang._
import leon.lang.synthesis._

/** The precondition rules out one case, which is left out. */
object Maximum {
  def atMost(xs: List[BigInt], bound: BigInt): Boolean = xs match {
    case Cons(x, rest) => x <= bound && atMost(rest, bound)
    case Nil() => true
  }

  def larger(a: BigInt, b: BigInt): BigInt = if (a < b) b else a

  def maximum(xs: List[BigInt]): BigInt = {
    require(xs != Nil[BigInt]())
    choose { (m: BigInt) => xs.content.contains(m) && atMost(xs, m) }
  }
}
