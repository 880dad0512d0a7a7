import leon.annotation._
import leon.lang._
import leon.lang.synthesis._
import leon.collection._

object SumOnto {
  @ghost
  def sum(xs: List[BigInt]): BigInt = xs match {
    case Nil() => BigInt(0)
    case Cons(x, rest) => x + sum(rest)
  }

  @tailCalls
  def sumOnto(xs: List[BigInt], done: BigInt): BigInt = choose((total: BigInt) => total == done + sum(xs))
}
