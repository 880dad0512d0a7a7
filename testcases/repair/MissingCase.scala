import leon.collection._
import leon.lang._

/** One constructor has no case. */
object MissingCase {
  sealed abstract class Shape
  case object Blank extends Shape
  case class Dot(id: BigInt) extends Shape
  case class Group(left: Shape, right: Shape) extends Shape

  def ids(shape: Shape): Set[BigInt] = shape match {
    case Blank => Set[BigInt]()
    case Dot(id) => Set(id)
    case Group(left, right) => ids(left) ++ ids(right)
  }

  def listed(shape: Shape): List[BigInt] = {
    shape match {
      case Blank => Nil[BigInt]()
      case Group(left, right) => listed(left) ++ listed(right)
    }
  } ensuring { all => all.content == ids(shape) }
}
