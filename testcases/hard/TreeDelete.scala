import leon.lang._
import leon.lang.synthesis._

object TreeDelete {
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

  def glue(low: Tree, gap: BigInt, high: Tree): Tree = {
    require(isOrdered(low) && isOrdered(high) && allBelow(low, gap) && allAbove(high, gap))
    low match {
      case Leaf => high
      case Node(left, key, right) => Node(left, key, glue(right, gap, high))
    }
  } ensuring (whole => isOrdered(whole) && keys(whole) == keys(low) ++ keys(high))

  def delete(tree: Tree, removed: BigInt): Tree = {
    require(isOrdered(tree))
    choose((shrunk: Tree) => isOrdered(shrunk) && keys(shrunk) == keys(tree) -- Set(removed))
  }
}
