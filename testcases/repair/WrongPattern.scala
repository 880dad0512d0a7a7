import leon.collection._
import leon.lang._

/** The pattern binds the wrong side of the pair. */
object WrongPattern {
  case class Entry(key: BigInt, value: BigInt)

  def keysOf(entries: List[Entry]): Set[BigInt] = entries match {
    case Nil() => Set[BigInt]()
    case Cons(entry, rest) => keysOf(rest) + entry.key
  }

  def keys(entries: List[Entry]): List[BigInt] = {
    entries match {
      case Nil() => Nil[BigInt]()
      case Cons(Entry(_, key), rest) => Cons(key, keys(rest))
    }
  } ensuring { found => found.content == keysOf(entries) && found.size == entries.size }
}
