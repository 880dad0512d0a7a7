import scala.util.Try

/** Numbers, collections, strings and exceptions, with no library but Scala's. */
object Everyday {
  def firstOrZero(xs: Seq[Int]): Int = if (xs.nonEmpty) xs(0) else 0

  def count(xs: Vector[String]): Int = xs.length.ensuring(_ >= 0)

  def widened(a: Int, b: Int): Long = (a.toLong + b).ensuring(sum => a < 0 || sum >= b)

  def magnitude(a: Int): Int = math.abs(a).ensuring(_ >= 0)

  def same(x: Double): Double = x.ensuring(_ == x)

  def initial(name: String): Char = name.charAt(0).toUpper

  def label(name: String, count: Int): String = s"$name: $count".ensuring(_.nonEmpty)

  def total(amounts: BigInt*): BigInt = amounts.sum

  def shortest(words: List[String]): Option[String] = words.minByOption(_.length)

  def longest(words: List[String]): String = words.maxBy(_.length)

  def lookedUp(ages: Map[String, Int]): Set[Int] = for (name <- ages.keySet) yield ages(name)

  def parsed(text: String): Int = Try(text.toInt).getOrElse(0)

  def ratio(a: Int, b: Int): Int = try a / b catch { case _: NumberFormatException => 0 }

  def share(cake: Int, guests: Int): Int = {
    if (guests <= 0) throw new IllegalArgumentException("nobody came")
    cake / guests
  }

  private def digits(base: Int, number: Int): List[Int] = if (number <= 0) Nil else number % base :: digits(base, number / base)

  def decimal(number: Int): List[Int] = digits(10, number)

  def alone(cake: Int): Int = share(cake, 0)
}
