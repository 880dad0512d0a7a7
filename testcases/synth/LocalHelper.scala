import leon.collection._
import leon.lang._
import leon.lang.synthesis._

/** A hole in a local function that captures a parameter. */
object LocalHelper {
  def total(xs: List[BigInt]): BigInt = xs match {
    case Cons(x, rest) => x + total(rest)
    case Nil() => BigInt(0)
  }

  def raiseAll(prices: List[BigInt], step: BigInt): List[BigInt] = {
    def raise(xs: List[BigInt]): List[BigInt] = choose { (ys: List[BigInt]) =>
      ys.size == xs.size && total(ys) == total(xs) + step * xs.size
    }
    raise(prices)
  }
}
