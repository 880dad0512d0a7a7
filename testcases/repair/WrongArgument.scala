import leon.collection._
import leon.lang._

/** The recursive call passes the accumulator on unchanged. */
object WrongArgument {
  def total(xs: List[BigInt]): BigInt = xs match {
    case Nil() => BigInt(0)
    case Cons(x, rest) => x + total(rest)
  }

  def addUp(xs: List[BigInt], soFar: BigInt): BigInt = {
    xs match {
      case Nil() => soFar
      case Cons(x, rest) => addUp(rest, soFar)
    }
  } ensuring { sum => sum == soFar + total(xs) }
}
