import leon.collection._
import leon.lang._

/** `sort` fails only because `insert` does, and stays as it is. */
object CalleeFirst {
  def sort(xs: List[BigInt]): List[BigInt] = {
    xs match {
      case Nil() => xs
      case Cons(x, rest) => insert(x, sort(rest))
    }
  } ensuring { ys => ordered(ys) && ys.content == xs.content && ys.size == xs.size }

  def insert(item: BigInt, xs: List[BigInt]): List[BigInt] = {
    require(ordered(xs))
    xs match {
      case Cons(x, rest) if x < item => Cons(item, insert(item, rest))
      case _ => Cons(item, xs)
    }
  } ensuring { ys => ordered(ys) && ys.content == xs.content + item && ys.size == xs.size + 1 }

  def ordered(xs: List[BigInt]): Boolean = xs match {
    case Cons(a, rest @ Cons(b, _)) => a <= b && ordered(rest)
    case _ => true
  }
}
