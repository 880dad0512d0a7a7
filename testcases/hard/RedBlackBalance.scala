import leon.lang._
import leon.lang.synthesis._

object RedBlackBalance {
  sealed abstract class Tree
  case object Leaf extends Tree
  case class Node(red: Boolean, left: Tree, key: BigInt, right: Tree) extends Tree

  def keys(tree: Tree): Set[BigInt] = tree match {
    case Leaf => Set.empty[BigInt]
    case Node(_, left, key, right) => keys(left) ++ Set(key) ++ keys(right)
  }

  def allBelow(tree: Tree, bound: BigInt): Boolean = tree match {
    case Leaf => true
    case Node(_, left, key, right) => key < bound && allBelow(left, bound) && allBelow(right, bound)
  }

  def allAbove(tree: Tree, bound: BigInt): Boolean = tree match {
    case Leaf => true
    case Node(_, left, key, right) => key > bound && allAbove(left, bound) && allAbove(right, bound)
  }

  def isOrdered(tree: Tree): Boolean = tree match {
    case Leaf => true
    case Node(_, left, key, right) => allBelow(left, key) && allAbove(right, key) && isOrdered(left) && isOrdered(right)
  }

  def isRed(tree: Tree): Boolean = tree match {
    case Leaf => false
    case Node(red, _, _, _) => red
  }

  def blackHeight(tree: Tree): BigInt = (tree match {
    case Leaf => BigInt(0)
    case Node(red, left, _, _) => if (red) blackHeight(left) else blackHeight(left) + 1
  }) ensuring (_ >= 0)

  // All is well, except perhaps that the root and a child of it are both red.
  def isAlmostValid(tree: Tree): Boolean = tree match {
    case Leaf => true
    case Node(_, left, _, right) => blackHeight(left) == blackHeight(right) && isValid(left) && isValid(right)
  }

  def isValid(tree: Tree): Boolean = tree match {
    case Leaf => true
    case Node(red, left, _, right) =>
      !(red && (isRed(left) || isRed(right))) && blackHeight(left) == blackHeight(right) && isValid(left) && isValid(right)
  }

  // Stands for a black node whose left child may have a red child of its own.
  def balanceLeft(left: Tree, key: BigInt, right: Tree): Tree = {
    require(
      isOrdered(Node(false, left, key, right)) && isAlmostValid(left) && isValid(right) &&
      blackHeight(left) == blackHeight(right)
    )
    choose { (tree: Tree) =>
      isOrdered(tree) && isValid(tree) && blackHeight(tree) == blackHeight(left) + 1 &&
      keys(tree) == keys(left) ++ Set(key) ++ keys(right)
    }
  }
}
