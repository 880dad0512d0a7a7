import leon.lang._
import leon.lang.synthesis._

object AvlInsert {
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

  object Balancing {
    private def rotateRight(left: Tree, key: BigInt, right: Tree): Tree = {
      require(isOrdered(Node(left, key, right)) && isBalanced(left) && isBalanced(right) && height(left) == height(right) + 2)
      left match {
        case Node(a, x, b) if height(a) >= height(b) => Node(a, x, Node(b, key, right))
        case Node(a, x, Node(b, y, c)) => Node(Node(a, x, b), y, Node(c, key, right))
      }
    } ensuring { tree =>
      isOrdered(tree) && isBalanced(tree) && keys(tree) == keys(Node(left, key, right)) &&
      height(left) <= height(tree) && height(tree) <= height(left) + 1
    }

    private def rotateLeft(left: Tree, key: BigInt, right: Tree): Tree = {
      require(isOrdered(Node(left, key, right)) && isBalanced(left) && isBalanced(right) && height(right) == height(left) + 2)
      right match {
        case Node(a, x, b) if height(b) >= height(a) => Node(Node(left, key, a), x, b)
        case Node(Node(a, x, b), y, c) => Node(Node(left, key, a), x, Node(b, y, c))
      }
    } ensuring { tree =>
      isOrdered(tree) && isBalanced(tree) && keys(tree) == keys(Node(left, key, right)) &&
      height(right) <= height(tree) && height(tree) <= height(right) + 1
    }

    def balance(left: Tree, key: BigInt, right: Tree): Tree = {
      require(
        isOrdered(Node(left, key, right)) && isBalanced(left) && isBalanced(right) &&
        height(left) <= height(right) + 2 && height(right) <= height(left) + 2
      )
      if (height(left) == height(right) + 2) rotateRight(left, key, right)
      else if (height(right) == height(left) + 2) rotateLeft(left, key, right)
      else Node(left, key, right)
    } ensuring (tree => isOrdered(tree) && isBalanced(tree) && keys(tree) == keys(Node(left, key, right)))
  }

  def insert(tree: Tree, added: BigInt): Tree = {
    require(isOrdered(tree) && isBalanced(tree))
    choose { (grown: Tree) =>
      isOrdered(grown) && isBalanced(grown) && keys(grown) == keys(tree) ++ Set(added) &&
      height(tree) <= height(grown) && height(grown) <= height(tree) + 1
    }
  }
}
