import leon.lang._
import leon.lang.synthesis._

object Replicate {
  sealed abstract class Chain[T]
  case class End[T]() extends Chain[T]
  case class Link[T](first: T, rest: Chain[T]) extends Chain[T]

  def length[T](xs: Chain[T]): BigInt = (xs match {
    case End() => BigInt(0)
    case Link(_, rest) => 1 + length(rest)
  }) ensuring (_ >= 0)

  def elements[T](xs: Chain[T]): Set[T] = xs match {
    case End() => Set.empty[T]
    case Link(first, rest) => Set(first) ++ elements(rest)
  }

  def replicate[T](count: BigInt, x: T): Chain[T] = {
    require(count >= 0)
    choose((copies: Chain[T]) => length(copies) == count && elements(copies).subsetOf(Set(x)))
  }
}
