import leon.collection._
import leon.lang._
import leon.lang.synthesis._

/** Specified by the two ways to read a tree. */
object Mirror {
  sealed abstract class Rope
  case class Piece(text: BigInt) extends Rope
  case class Knot(left: Rope, right: Rope) extends Rope

  def forwards(rope: Rope): List[BigInt] = rope match {
    case Piece(text) => List(text)
    case Knot(left, right) => forwards(left) ++ forwards(right)
  }

  def backwards(rope: Rope): List[BigInt] = rope match {
    case Piece(text) => List(text)
    case Knot(left, right) => backwards(right) ++ backwards(left)
  }

  def mirror(rope: Rope): Rope = choose { (mirrored: Rope) => forwards(mirrored) == backwards(rope) }
}
