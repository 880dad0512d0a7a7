import leon.lang._
import leon.lang.synthesis._

object IndexOf {
  sealed abstract class Chain[T]
  case class End[T]() extends Chain[T]
  case class Link[T](first: T, rest: Chain[T]) extends Chain[T]

  def elements[T](xs: Chain[T]): Set[T] = xs match {
    case End() => Set.empty[T]
    case Link(first, rest) => Set(first) ++ elements(rest)
  }

  def isAt[T](xs: Chain[T], position: BigInt, x: T): Boolean = xs match {
    case End() => false
    case Link(first, rest) => if (position == 0) first == x else position > 0 && isAt(rest, position - 1, x)
  }

  def occursBefore[T](xs: Chain[T], position: BigInt, x: T): Boolean = xs match {
    case End() => false
    case Link(first, rest) => position > 0 && (first == x || occursBefore(rest, position - 1, x))
  }

  def indexOf[T](xs: Chain[T], x: T): BigInt = choose { (position: BigInt) =>
    if (elements(xs).contains(x)) isAt(xs, position, x) && !occursBefore(xs, position, x) else position == -1
  }
}
