import leon.lang._
import leon.lang.synthesis._
import leon.collection._

object ProductByExample {
  // No example says what the product of no numbers is.
  def product(xs: List[BigInt]): BigInt = choose { (result: BigInt) =>
    (xs, result) passes {
      case Cons(BigInt(2), Cons(BigInt(3), Cons(BigInt(7), Nil()))) => BigInt(42)
      case Cons(BigInt(5), Cons(BigInt(4), Nil())) => BigInt(20)
    }
  }
}
