import leon.collection._
import leon.lang._
import leon.lang.synthesis._

/** The user gives the structure, and leaves a hole in each case. */
object HolesInBranches {
  def total(xs: List[BigInt]): BigInt = xs match {
    case Cons(x, rest) => x + total(rest)
    case Nil() => BigInt(0)
  }

  def negated(xs: List[BigInt]): List[BigInt] = {
    xs match {
      case Nil() => ???[List[BigInt]]
      case Cons(x, rest) => Cons(???[BigInt], negated(rest))
    }
  } ensuring { ys => total(ys) + total(xs) == 0 && ys.size == xs.size }
}
