import leon.lang._
import leon.lang.synthesis._

object Drop {
  sealed abstract class Chain[T]
  case class End[T]() extends Chain[T]
  case class Link[T](first: T, rest: Chain[T]) extends Chain[T]

  def length[T](xs: Chain[T]): BigInt = (xs match {
    case End() => BigInt(0)
    case Link(_, rest) => 1 + length(rest)
  }) ensuring (_ >= 0)

  def endsWith[T](xs: Chain[T], suffix: Chain[T]): Boolean = xs == suffix || (xs match {
    case End() => false
    case Link(_, rest) => endsWith(rest, suffix)
  })

  def drop[T](xs: Chain[T], count: BigInt): Chain[T] = {
    require(count >= 0)
    choose { (left: Chain[T]) =>
      endsWith(xs, left) && length(left) == (if (count < length(xs)) length(xs) - count else BigInt(0))
    }
  }
}
