import leon.lang._
import leon.lang.synthesis._

object HeapInsert {
  sealed abstract class Tree
  case object Leaf extends Tree
  case class Node(left: Tree, key: BigInt, right: Tree) extends Tree

  def bag(tree: Tree): Bag[BigInt] = tree match {
    case Leaf => Bag.empty[BigInt]
    case Node(left, key, right) => (bag(left) + key) ++ bag(right)
  }

  def startsAtLeast(tree: Tree, bound: BigInt): Boolean = tree match {
    case Leaf => true
    case Node(_, key, _) => bound <= key
  }

  def isHeap(tree: Tree): Boolean = tree match {
    case Leaf => true
    case Node(left, key, right) => startsAtLeast(left, key) && startsAtLeast(right, key) && isHeap(left) && isHeap(right)
  }

  def insert(heap: Tree, added: BigInt): Tree = {
    require(isHeap(heap))
    choose((grown: Tree) => isHeap(grown) && bag(grown) == bag(heap) + added)
  }
}
