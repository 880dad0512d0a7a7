import leon.lang._
import leon.lang.synthesis._
import leon.collection._

object FlattenTree {
  sealed abstract class Tree
  case object Leaf extends Tree
  case class Node(left: Tree, key: BigInt, right: Tree) extends Tree

  def keys(tree: Tree): Set[BigInt] = tree match {
    case Leaf => Set.empty[BigInt]
    case Node(left, key, right) => keys(left) ++ Set(key) ++ keys(right)
  }

  def count(tree: Tree): BigInt = tree match {
    case Leaf => BigInt(0)
    case Node(left, _, right) => count(left) + 1 + count(right)
  }

  def flatten(tree: Tree): List[BigInt] = choose((xs: List[BigInt]) => xs.content == keys(tree) && xs.size == count(tree))
}
