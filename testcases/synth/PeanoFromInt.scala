import leon.lang._
import leon.lang.synthesis._

/** The result type is left out, and must be added for the recursion. */
object PeanoFromInt {
  sealed abstract class Peano {
    def toBigInt: BigInt = {
      this match {
        case Zero => BigInt(0)
        case Next(previous) => previous.toBigInt + 1
      }
    } ensuring { n => n >= 0 }
  }

  case object Zero extends Peano
  case class Next(previous: Peano) extends Peano

  def fromBigInt(n: BigInt) = {
    require(n >= 0)
    choose { (number: Peano) => number.toBigInt == n }
  }
}
