import leon.lang._
import leon.lang.synthesis._
import leon.collection._

object Range {
  def countsFrom(xs: List[BigInt], start: BigInt): Boolean = xs match {
    case Nil() => true
    case Cons(x, rest) => x == start && countsFrom(rest, start + 1)
  }

  def range(start: BigInt, end: BigInt): List[BigInt] = {
    require(start <= end)
    choose((xs: List[BigInt]) => xs.size == end - start && countsFrom(xs, start))
  }
}
