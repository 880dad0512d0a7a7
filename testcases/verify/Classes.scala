import scala.math.Ordering

/** Plain classes, parents with parameters, instances and bounds. */
object Classes {
  final class Interval(val from: Int, val to: Int) {
    require(from <= to)

    def contains(point: Int): Boolean = from <= point && point <= to
  }

  def around(point: Int): Interval = new Interval(point, point).ensuring(_.contains(point))

  def after(point: Int): Interval = new Interval(point, point + 1)

  sealed abstract class Coin(val cents: Int)
  case object Dime extends Coin(10)
  case object Quarter extends Coin(25)

  def perDollar(coin: Coin): Int = (100 / coin.cents).ensuring(_ >= 4)

  class Token(worth: Int) extends Ticket(worth + 1)
  abstract class Ticket(val fare: Int)

  def cheapest: Int = new Token(1).fare.ensuring(_ == 2)

  case class Folder(size: BigInt, children: List[Folder]) {
    def total: BigInt = size + children.map(_.total).sum
  }

  trait Priced { def price: BigInt }
  trait Named { def name: String; def title: String = name.capitalize }
  case class Book(name: String, price: BigInt) extends Priced with Named

  def cover(book: Book): String = book.title

  def larger[A: Ordering](a: A, b: A): A = if (Ordering[A].lt(a, b)) b else a

  def atLeastOne(n: Int): Int = larger(n, 1).ensuring(_ >= 1)

  implicit class Parity(private val n: Int) extends AnyVal {
    def isEven: Boolean = n % 2 == 0
  }

  def nextEven(n: Int): Int = (if (n.isEven) n else n + 1).ensuring(_.isEven)
}
