import leon.collection._
import leon.lang._

/** One mistake of each kind. Each is found, with a smallest input. */
object Mistakes {
  case class Percent(value: BigInt) {
    require(value >= 0 && value <= 100)
  }

  def dropFirst[T](xs: List[T]): List[T] = {
    xs.drop(1)
  } ensuring { ys => ys.content.subsetOf(xs.content) && ys.size == xs.size - 1 }

  def second(xs: List[BigInt]): BigInt = {
    require(xs.nonEmpty)
    xs.tail.head
  }

  def orZero(value: Option[BigInt]): BigInt = value match {
    case Some(n) => n
  }

  def between(a: BigInt): BigInt = {
    assert(a * 7 != 91 * 1001)
    a
  }

  def mean(total: BigInt, xs: List[BigInt]): BigInt = total / xs.size

  def price(prices: Map[BigInt, BigInt]): BigInt = prices(0)

  def unwrap(value: Option[BigInt]): BigInt = value.asInstanceOf[Some[BigInt]].v

  def raise(percent: Percent): Percent = Percent(percent.value + 1)

  def magnitude(n: Int): Int = { if (n < 0) -n else n } ensuring { m => m >= 0 }

  def leansOnAMistake(n: Int): Int = magnitude(n) ensuring { m => m >= 0 }
}
