import leon.collection._
import leon.lang._
import leon.lang.synthesis._

/** Two recursive calls, joined by a library method that the file uses. */
object FlattenTree {
  sealed abstract class Tree
  case object Tip extends Tree
  case class Fork(left: Tree, key: BigInt, right: Tree) extends Tree

  def keys(tree: Tree): Set[BigInt] = tree match {
    case Tip => Set[BigInt]()
    case Fork(left, key, right) => keys(left) ++ keys(right) + key
  }

  def count(tree: Tree): BigInt = tree match {
    case Tip => BigInt(0)
    case Fork(left, _, right) => count(left) + count(right) + 1
  }

  def around(before: List[BigInt], key: BigInt, after: List[BigInt]): List[BigInt] = before ++ Cons(key, after)

  def flatten(tree: Tree): List[BigInt] = choose { (xs: List[BigInt]) =>
    xs.content == keys(tree) && xs.size == count(tree)
  }
}
