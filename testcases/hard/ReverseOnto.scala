import leon.lang._
import leon.lang.synthesis._
import scala.annotation.tailrec

object ReverseOnto {
  sealed abstract class Chain[T]
  case class End[T]() extends Chain[T]
  case class Link[T](first: T, rest: Chain[T]) extends Chain[T]

  // The slow definition is private, so the result cannot call it.
  object Specification {
    private def append[T](xs: Chain[T], ys: Chain[T]): Chain[T] = xs match {
      case End() => ys
      case Link(first, rest) => Link(first, append(rest, ys))
    }

    private def reverse[T](xs: Chain[T]): Chain[T] = xs match {
      case End() => xs
      case Link(first, rest) => append(reverse(rest), Link(first, End[T]()))
    }

    def isReverseOnto[T](xs: Chain[T], done: Chain[T], all: Chain[T]): Boolean = all == append(reverse(xs), done)
  }

  @tailrec
  def reverseOnto[T](xs: Chain[T], done: Chain[T]): Chain[T] =
    choose((all: Chain[T]) => Specification.isReverseOnto(xs, done, all))
}
