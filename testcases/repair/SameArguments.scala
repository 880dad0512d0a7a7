import leon.collection._
import leon.lang._

/** The function calls itself with its own arguments. */
object SameArguments {
  def contains(xs: List[BigInt], wanted: BigInt): Boolean = {
    xs match {
      case Nil() => false
      case Cons(x, rest) => x == wanted || contains(xs, wanted)
    }
  } ensuring { found => found == xs.content.contains(wanted) }
}
