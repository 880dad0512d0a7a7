package leon.collection

import leon.lang._

object ListOps {
  def flatten[T](lists: List[List[T]]): List[T] = lists match {
    case Cons(first, rest) => first ++ flatten(rest)
    case _ => Nil[T]()
  }

  def isSorted(ls: List[BigInt]): Boolean = ls match {
    case Cons(first, rest @ Cons(second, _)) => first <= second && isSorted(rest)
    case _ => true
  }

  /** As in Leon, it loses elements: each one, from the last on, replaces the first that is not smaller. */
  def sorted(ls: List[BigInt]): List[BigInt] = {
    if (ls.isEmpty) ls else overwrite(ls.head, sorted(ls.tail))
  } ensuring { ordered => isSorted(ordered) }

  private def overwrite(number: BigInt, ordered: List[BigInt]): List[BigInt] = {
    require(isSorted(ordered))
    ordered match {
      case Cons(first, rest) => if (first < number) first :: overwrite(number, rest) else number :: rest
      case _ => number :: ordered
    }
  } ensuring { changed => isSorted(changed) }

  /** The last entry for a key wins. */
  def toMap[K, V](l: List[(K, V)]): Map[K, V] = Map.fromList(l)
}
