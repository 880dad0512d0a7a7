import leon.lang._
import leon.lang.synthesis._

object Take {
  sealed abstract class Chain[T]
  case class End[T]() extends Chain[T]
  case class Link[T](first: T, rest: Chain[T]) extends Chain[T]

  def length[T](xs: Chain[T]): BigInt = (xs match {
    case End() => BigInt(0)
    case Link(_, rest) => 1 + length(rest)
  }) ensuring (_ >= 0)

  def startsWith[T](xs: Chain[T], prefix: Chain[T]): Boolean = (xs, prefix) match {
    case (_, End()) => true
    case (Link(x, xRest), Link(p, pRest)) => x == p && startsWith(xRest, pRest)
    case _ => false
  }

  def take[T](xs: Chain[T], count: BigInt): Chain[T] = {
    require(count >= 0)
    choose { (taken: Chain[T]) =>
      startsWith(xs, taken) && length(taken) == (if (count < length(xs)) count else length(xs))
    }
  }
}
