import leon.collection._
import leon.lang._

/** The guard is off by one. */
object WrongGuard {
  def prefix[T](xs: List[T], n: BigInt): List[T] = {
    require(0 <= n && n <= xs.size)
    xs match {
      case Cons(x, rest) if n > 1 => Cons(x, prefix(rest, n - 1))
      case _ => Nil[T]()
    }
  } ensuring { front => front.size == n && front ++ xs.drop(n) == xs }
}
