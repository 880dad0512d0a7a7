import leon.lang._
import leon.lang.synthesis._

object ZipWith {
  sealed abstract class Chain[T]
  case class End[T]() extends Chain[T]
  case class Link[T](first: T, rest: Chain[T]) extends Chain[T]

  def combines[A, B, C](f: (A, B) => C, xs: Chain[A], ys: Chain[B], zs: Chain[C]): Boolean = (xs, ys, zs) match {
    case (Link(x, xRest), Link(y, yRest), Link(z, zRest)) => z == f(x, y) && combines(f, xRest, yRest, zRest)
    case (End(), _, End()) => true
    case (_, End(), End()) => true
    case _ => false
  }

  def zipWith[A, B, C](f: (A, B) => C, xs: Chain[A], ys: Chain[B]): Chain[C] =
    choose((zs: Chain[C]) => combines(f, xs, ys, zs))
}
