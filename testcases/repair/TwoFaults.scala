import leon.collection._
import leon.lang._

/** The base case and the step are both wrong. */
object TwoFaults {
  def range(from: BigInt, until: BigInt): List[BigInt] = {
    require(from <= until)
    if (from == until) Cons(from, Nil[BigInt]())
    else Cons(until, range(from + 1, until))
  } ensuring { xs => xs.size == until - from && countsFrom(xs, from) }

  def countsFrom(xs: List[BigInt], first: BigInt): Boolean = xs match {
    case Nil() => true
    case Cons(x, rest) => x == first && countsFrom(rest, first + 1)
  }
}
