import leon.lang._
import leon.lang.synthesis._

/** A `choose` with two binders. */
object SortPair {
  def ordered(a: Int, b: Int): (Int, Int) = choose { (low: Int, high: Int) =>
    low <= high && Set(low, high) == Set(a, b)
  }
}
