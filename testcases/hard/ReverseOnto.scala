import leon.annotation._
import leon.lang._
import leon.lang.synthesis._

object ReverseOnto {
  sealed abstract class Chain[T]
  case class End[T]() extends Chain[T]
  case class Link[T](first: T, rest: Chain[T]) extends Chain[T]

  @ghost
  def append[T](xs: Chain[T], ys: Chain[T]): Chain[T] = xs match {
    case End() => ys
    case Link(first, rest) => Link(first, append(rest, ys))
  }

  @ghost
  def reverse[T](xs: Chain[T]): Chain[T] = xs match {
    case End() => xs
    case Link(first, rest) => append(reverse(rest), Link(first, End[T]()))
  }

  @tailCalls
  def reverseOnto[T](xs: Chain[T], done: Chain[T]): Chain[T] =
    choose((all: Chain[T]) => all == append(reverse(xs), done))
}
