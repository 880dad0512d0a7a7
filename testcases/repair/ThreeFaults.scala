import leon.collection._
import leon.lang._

/** Three cases of four are wrong. */
object ThreeFaults {
  sealed abstract class Term
  case class Const(value: BigInt) extends Term
  case class Sum(left: Term, right: Term) extends Term
  case class Gap(left: Term, right: Term) extends Term
  case class Twice(inner: Term) extends Term

  def value(term: Term): BigInt = term match {
    case Const(n) => n
    case Sum(a, b) => value(a) + value(b)
    case Gap(a, b) => value(a) - value(b)
    case Twice(a) => 2 * value(a)
  }

  def negated(term: Term): Term = {
    term match {
      case Const(n) => Const(n)
      case Sum(a, b) => Sum(negated(a), negated(a))
      case Gap(a, b) => Gap(a, b)
      case Twice(a) => Twice(negated(a))
    }
  } ensuring { opposite => value(opposite) == -value(term) }
}
