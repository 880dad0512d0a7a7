import leon.collection._
import leon.lang._

/** Only the left subtree is turned round. */
object ForgottenRecursion {
  sealed abstract class Tree
  case object Tip extends Tree
  case class Fork(left: Tree, label: BigInt, right: Tree) extends Tree

  def mirrors(a: Tree, b: Tree): Boolean = (a, b) match {
    case (Tip, Tip) => true
    case (Fork(l1, x, r1), Fork(l2, y, r2)) => x == y && mirrors(l1, r2) && mirrors(r1, l2)
    case _ => false
  }

  def flipped(tree: Tree): Tree = {
    tree match {
      case Tip => Tip
      case Fork(left, label, right) => Fork(right, label, flipped(left))
    }
  } ensuring { image => mirrors(tree, image) }
}
