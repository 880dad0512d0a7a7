import leon.collection._
import leon.lang._

/** The condition keeps the smaller of the two. */
object WrongComparison {
  def tallest(first: BigInt, others: List[BigInt]): BigInt = {
    others match {
      case Nil() => first
      case Cons(next, rest) =>
        val best = tallest(next, rest)
        if (best < first) best else first // whoever is taller
    }
  } ensuring { top => top >= first && atMost(others, top) && (top == first || others.content.contains(top)) }

  def atMost(xs: List[BigInt], bound: BigInt): Boolean = xs match {
    case Nil() => true
    case Cons(x, rest) => x <= bound && atMost(rest, bound)
  }
}
