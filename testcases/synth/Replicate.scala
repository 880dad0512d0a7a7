import leon.collection._
import leon.lang._
import leon.lang.synthesis._

/** Recursion on an integer. */
object Replicate {
  def replicate[T](n: BigInt, x: T): List[T] = {
    require(n >= 0)
    choose { (xs: List[T]) => xs.size == n && xs.content.subsetOf(Set(x)) }
  }
}
