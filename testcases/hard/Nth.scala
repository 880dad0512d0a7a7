import leon.lang._
import leon.lang.synthesis._

object Nth {
  sealed abstract class Chain[T]
  case class End[T]() extends Chain[T]
  case class Link[T](first: T, rest: Chain[T]) extends Chain[T]

  def length[T](xs: Chain[T]): BigInt = (xs match {
    case End() => BigInt(0)
    case Link(_, rest) => 1 + length(rest)
  }) ensuring (_ >= 0)

  def isAt[T](xs: Chain[T], position: BigInt, x: T): Boolean = xs match {
    case End() => false
    case Link(first, rest) => if (position == 0) first == x else position > 0 && isAt(rest, position - 1, x)
  }

  def nth[T](xs: Chain[T], position: BigInt): T = {
    require(0 <= position && position < length(xs))
    choose((x: T) => isAt(xs, position, x))
  }
}
