import leon.collection._
import leon.lang._
import leon.lang.synthesis._

/** Invariants, overrides, maps, bags, strings, bytes, bits and closures. */
object Values {
  case class Fraction(above: BigInt, below: BigInt) {
    require(below > 0)

    def whole: BigInt = above / below

    def halved: Fraction = Fraction(above, below + below)
  }

  sealed abstract class Shape {
    def corners: BigInt
  }

  case class Polygon(sides: BigInt) extends Shape {
    require(sides >= 3)

    def corners: BigInt = sides
  }

  case object Circle extends Shape {
    def corners: BigInt = 0
  }

  def neverTwoCorners(shape: Shape): Boolean = (shape.corners != 2).holds

  def sidesOf(shape: Shape): BigInt = {
    require(shape != Circle)
    shape.asInstanceOf[Polygon].sides
  } ensuring { sides => sides > 2 }

  def visit(counts: Map[Char, BigInt], letter: Char): Map[Char, BigInt] = {
    counts.updated(letter, counts.getOrElse(letter, 0) + 1)
  } ensuring { after => after.contains(letter) && (counts.contains(letter) || after(letter) == 1) }

  def bagOf[T](xs: List[T]): Bag[T] = xs match {
    case Nil() => Bag.empty[T]
    case Cons(x, rest) => bagOf(rest) + x
  }

  def rotate[T](xs: List[T]): List[T] = {
    if (xs.isEmpty) xs else xs.tail :+ xs.head
  } ensuring { ys => bagOf(ys) == bagOf(xs) }

  def greet(name: String): String = { "Hello, " + name } ensuring { greeting => greeting != name }

  def lowByte(word: Int): Byte = word.toByte ensuring { low => (low & 0xff) == (word & 0xff) }

  def withoutLowestBit(word: Int): Int = { word & (word - 1) } ensuring { rest => (rest | word) == word }

  def adder(n: BigInt): BigInt => BigInt = (m: BigInt) => m + n

  def addTwice(n: BigInt): BigInt = adder(n)(adder(n)(0)) ensuring { sum => sum == 2 * n }

  def larger(a: BigInt): BigInt = choose((b: BigInt) => b > a)
}
