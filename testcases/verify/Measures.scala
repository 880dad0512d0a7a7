import leon.collection._
import leon.lang._

/** Each of these terminates for another reason. */
object Measures {
  def countUp(from: Int, to: Int): List[Int] = if (from >= to) Nil[Int]() else from :: countUp(from + 1, to)

  def towardsZero(n: BigInt): BigInt = if (n > 0) towardsZero(n - 1) else if (n < 0) towardsZero(n + 1) else n

  def euclid(a: BigInt, b: BigInt): BigInt = {
    require(a >= 0 && b >= 0)
    if (b == 0) a else euclid(b, a % b)
  } ensuring { divisor => divisor >= 0 }

  def ackermann(m: BigInt, n: BigInt): BigInt = {
    require(m >= 0 && n >= 0)
    if (m == 0) n + 1
    else if (n == 0) ackermann(m - 1, 1)
    else ackermann(m - 1, ackermann(m, n - 1))
  } ensuring { value => value > n }

  case class Rose(children: List[Rose])

  def nodes(rose: Rose): BigInt = { 1 + nodesOfAll(rose.children) } ensuring { count => count > 0 }

  def nodesOfAll(roses: List[Rose]): BigInt = {
    roses match {
      case Nil() => BigInt(0)
      case Cons(first, others) => nodes(first) + nodesOfAll(others)
    }
  } ensuring { count => count >= roses.size }

  def distinct(xs: List[BigInt]): List[BigInt] = {
    xs match {
      case Nil() => xs
      case Cons(x, rest) => x :: distinct(rest - x)
    }
  } ensuring { ys => ys.content == xs.content }

  def zigzag(a: BigInt, b: BigInt, c: BigInt): BigInt = {
    decreases(a + 2 * b - c)
    if (a + 2 * b < c) a else zigzag(a + 1, b - 2, c - 2)
  }
}
