import leon.collection._
import leon.lang._

/** The head of an empty list is taken. */
object CrashInHead {
  def firstOr(xs: List[BigInt], fallback: BigInt): BigInt = {
    if (xs.isEmpty) xs.head else fallback
  } ensuring { x => if (xs == Nil[BigInt]()) x == fallback else Cons(x, xs.tail) == xs }
}
