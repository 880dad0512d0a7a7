import leon.collection._
import leon.lang._

/** The counter runs away from the base case. */
object NeverEnds {
  def copies[T](item: T, n: BigInt): List[T] = {
    require(n >= 0)
    if (n == 0) Nil[T]() else Cons(item, copies(item, n + 1))
  } ensuring { xs => xs.size == n }
}
