import leon.lang._
import leon.lang.synthesis._
import leon.collection._
import scala.annotation.tailrec

object SumOnto {
  // The slow definition is private, so the result cannot call it.
  object Specification {
    private def sum(xs: List[BigInt]): BigInt = xs match {
      case Nil() => BigInt(0)
      case Cons(x, rest) => x + sum(rest)
    }

    def isSumOnto(xs: List[BigInt], done: BigInt, total: BigInt): Boolean = total == done + sum(xs)
  }

  @tailrec
  def sumOnto(xs: List[BigInt], done: BigInt): BigInt = choose((total: BigInt) => Specification.isSumOnto(xs, done, total))
}
