import leon.lang._
import leon.lang.synthesis._

object AvlRotate {
  sealed abstract class Tree
  case object Leaf extends Tree
  case class Node(left: Tree, key: BigInt, right: Tree) extends Tree

  def keys(tree: Tree): Set[BigInt] = tree match {
    case Leaf => Set.empty[BigInt]
    case Node(left, key, right) => keys(left) ++ Set(key) ++ keys(right)
  }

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

  def height(tree: Tree): BigInt = (tree match {
    case Leaf => BigInt(0)
    case Node(left, _, right) => 1 + (if (height(left) < height(right)) height(right) else height(left))
  }) ensuring (_ >= 0)

  def isBalanced(tree: Tree): Boolean = tree match {
    case Leaf => true
    case Node(left, _, right) =>
      height(left) <= height(right) + 1 && height(right) <= height(left) + 1 && isBalanced(left) && isBalanced(right)
  }

  def leansRight(tree: Tree): Boolean = tree match {
    case Leaf => false
    case Node(left, _, right) => height(left) < height(right)
  }

  def rotate(left: Tree, key: BigInt, right: Tree): Tree = {
    require(
      isOrdered(Node(left, key, right)) && isBalanced(left) && isBalanced(right) &&
      height(left) == height(right) + 2 && !leansRight(left)
    )
    choose((tree: Tree) => isOrdered(tree) && isBalanced(tree) && keys(tree) == keys(Node(left, key, right)))
  }
}
