import leon.lang._
import leon.lang.synthesis._

/** Pushes a negation down to the variables. */
object NegateFormula {
  sealed abstract class Formula
  case class Atom(name: BigInt, positive: Boolean) extends Formula
  case class Both(left: Formula, right: Formula) extends Formula
  case class OneOf(left: Formula, right: Formula) extends Formula

  def isTrue(formula: Formula, facts: Set[BigInt]): Boolean = formula match {
    case Atom(name, positive) => facts.contains(name) == positive
    case Both(left, right) => isTrue(left, facts) && isTrue(right, facts)
    case OneOf(left, right) => isTrue(left, facts) || isTrue(right, facts)
  }

  def negate(formula: Formula, facts: Set[BigInt]): Formula = {
    formula match {
      case Atom(name, positive) => Atom(name, ???[Boolean])
      case Both(left, right) => ???[OneOf]
      case OneOf(left, right) => ???[Both]
    }
  } ensuring { (opposite: Formula) => isTrue(opposite, facts) != isTrue(formula, facts) }
}
