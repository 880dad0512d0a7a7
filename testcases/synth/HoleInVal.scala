import leon.collection._
import leon.lang.synthesis._

/** The `val` keeps the type of the hole, so that it can still be matched against `Cons`. */
object HoleInVal {
  def firstOr(fallback: BigInt): BigInt = {
    val items = choose((xs: List[BigInt]) => xs.isEmpty)
    items match {
      case Cons(first, _) => first
      case Nil() => fallback
    }
  }
}
