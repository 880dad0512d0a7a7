import leon.annotation._
import leon.lang._
import leon.lang.synthesis._

object TreeMember {
  sealed abstract class Tree
  case object Leaf extends Tree
  case class Node(left: Tree, key: BigInt, right: Tree) extends Tree

  def allBelow(tree: Tree, bound: BigInt): Boolean = tree match {
    case Leaf => true
    case Node(left, key, right) => key < bound && allBelow(left, bound) && allBelow(right, bound)
  }

  def allAbove(tree: Tree, bound: BigInt): Boolean = tree match {
    case Leaf => true
    case Node(left, key, right) => key > bound && allAbove(left, bound) && allAbove(right, bound)
  }

  def isOrdered(tree: Tree): Boolean = tree match {
    case Leaf => true
    case Node(left, key, right) => allBelow(left, key) && allAbove(right, key) && isOrdered(left) && isOrdered(right)
  }

  @ghost
  def keys(tree: Tree): Set[BigInt] = tree match {
    case Leaf => Set.empty[BigInt]
    case Node(left, key, right) => keys(left) ++ Set(key) ++ keys(right)
  }

  def member(tree: Tree, wanted: BigInt): Boolean = {
    require(isOrdered(tree))
    choose((found: Boolean) => found == keys(tree).contains(wanted))
  }
}
