import leon.lang._
import leon.lang.synthesis._

object Zip {
  sealed abstract class Chain[T]
  case class End[T]() extends Chain[T]
  case class Link[T](first: T, rest: Chain[T]) extends Chain[T]

  def length[T](xs: Chain[T]): BigInt = (xs match {
    case End() => BigInt(0)
    case Link(_, rest) => 1 + length(rest)
  }) ensuring (_ >= 0)

  def lefts[A, B](pairs: Chain[(A, B)]): Chain[A] = pairs match {
    case End() => End[A]()
    case Link((a, _), rest) => Link(a, lefts(rest))
  }

  def rights[A, B](pairs: Chain[(A, B)]): Chain[B] = pairs match {
    case End() => End[B]()
    case Link((_, b), rest) => Link(b, rights(rest))
  }

  def zip[A, B](xs: Chain[A], ys: Chain[B]): Chain[(A, B)] = {
    require(length(xs) == length(ys))
    choose((pairs: Chain[(A, B)]) => lefts(pairs) == xs && rights(pairs) == ys)
  }
}
