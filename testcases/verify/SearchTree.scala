import leon.lang._

/** Needs lemmas on how the bounds of a tree limit its keys. */
object SearchTree {
  sealed abstract class Tree
  case object Tip extends Tree
  case class Fork(left: Tree, key: BigInt, right: Tree) extends Tree

  def keys(tree: Tree): Set[BigInt] = tree match {
    case Tip => Set[BigInt]()
    case Fork(left, key, right) => keys(left) ++ keys(right) + key
  }

  def within(tree: Tree, low: BigInt, high: BigInt): Boolean = tree match {
    case Tip => true
    case Fork(left, key, right) => low < key && key < high && within(left, low, key) && within(right, key, high)
  }

  def has(tree: Tree, wanted: BigInt, low: BigInt, high: BigInt): Boolean = {
    require(within(tree, low, high))
    tree match {
      case Tip => false
      case Fork(left, key, right) =>
        if (wanted < key) has(left, wanted, low, key)
        else if (wanted > key) has(right, wanted, key, high)
        else true
    }
  } ensuring { found => found == keys(tree).contains(wanted) }

  def add(tree: Tree, added: BigInt, low: BigInt, high: BigInt): Tree = {
    require(within(tree, low, high) && low < added && added < high)
    tree match {
      case Tip => Fork(Tip, added, Tip)
      case Fork(left, key, right) =>
        if (added < key) Fork(add(left, added, low, key), key, right)
        else if (added > key) Fork(left, key, add(right, added, key, high))
        else tree
    }
  } ensuring { bigger => within(bigger, low, high) && keys(bigger) == keys(tree) + added }
}
