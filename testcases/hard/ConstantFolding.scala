import leon.lang._
import leon.lang.synthesis._

object ConstantFolding {
  sealed abstract class Term
  case class Constant(value: BigInt) extends Term
  case object Unknown extends Term
  case class Sum(left: Term, right: Term) extends Term

  // A term stands for `slope * unknown + offset`.
  def offset(term: Term): BigInt = term match {
    case Constant(value) => value
    case Unknown => BigInt(0)
    case Sum(left, right) => offset(left) + offset(right)
  }

  def slope(term: Term): BigInt = term match {
    case Constant(_) => BigInt(0)
    case Unknown => BigInt(1)
    case Sum(left, right) => slope(left) + slope(right)
  }

  def isFolded(term: Term): Boolean = term match {
    case Sum(Constant(_), Constant(_)) => false
    case Sum(left, right) => isFolded(left) && isFolded(right)
    case _ => true
  }

  def fold(term: Term): Term = choose { (folded: Term) =>
    isFolded(folded) && offset(folded) == offset(term) && slope(folded) == slope(term)
  }
}
