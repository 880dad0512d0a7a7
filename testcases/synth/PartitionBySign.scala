import leon.collection._
import leon.lang._
import leon.lang.synthesis._

/** A split on the sign of an element. */
object PartitionBySign {
  def allNegative(xs: List[BigInt]): Boolean = xs match {
    case Cons(x, rest) => x < 0 && allNegative(rest)
    case Nil() => true
  }

  def noneNegative(xs: List[BigInt]): Boolean = xs match {
    case Cons(x, rest) => x >= 0 && noneNegative(rest)
    case Nil() => true
  }

  def partition(xs: List[BigInt]): (List[BigInt], List[BigInt]) = {
    ???[(List[BigInt], List[BigInt])]
  } ensuring { parts =>
    allNegative(parts._1) && noneNegative(parts._2) && parts._1.content ++ parts._2.content == xs.content
  }
}
