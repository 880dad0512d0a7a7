import leon.collection._
import leon.lang._
import leon.lang.synthesis._

/** Unification and one-point solve this without any search. */
object Unpack {
  case class Point(x: BigInt, y: BigInt)

  def offset(from: Point, to: Point): (BigInt, BigInt) = choose { (dx: BigInt, dy: BigInt) =>
    Point(dx, dy) == Point(to.x - from.x, to.y - from.y)
  }

  def firstOf(xs: List[BigInt]): (BigInt, List[BigInt]) = {
    require(xs.nonEmpty)
    choose { (first: BigInt, others: List[BigInt]) => Cons(first, others) == xs }
  }
}
