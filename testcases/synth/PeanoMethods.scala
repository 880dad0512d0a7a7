import leon.lang._
import leon.lang.synthesis._

/** Holes in methods. */
object PeanoMethods {
  sealed abstract class Peano {
    def toBigInt: BigInt = {
      this match {
        case Zero => BigInt(0)
        case Next(previous) => previous.toBigInt + 1
      }
    } ensuring { n => n >= 0 }

    def double: Peano = choose { (twice: Peano) => twice.toBigInt == 2 * toBigInt }

    def +(that: Peano): Peano = choose { (sum: Peano) => sum.toBigInt == toBigInt + that.toBigInt }
  }

  case object Zero extends Peano
  case class Next(previous: Peano) extends Peano
}
