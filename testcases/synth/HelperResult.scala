import leon.lang._
import leon.lang.synthesis._
import leon.collection._

object HelperResult {
  case class Entry(key: BigInt, count: BigInt)

  def lookup(table: List[Entry], key: BigInt): Option[BigInt] = table match {
    case Nil() => None[BigInt]()
    case Cons(entry, rest) => if (entry.key == key) Some(entry.count) else lookup(rest, key)
  }

  def nextCount(table: List[Entry], key: BigInt): (BigInt, BigInt) = (key, choose { (next: BigInt) =>
    if (lookup(table, key) == None[BigInt]()) next == 1 else lookup(table, key) == Some(next - 1)
  })
}
