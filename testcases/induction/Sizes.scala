/** Products and quotients of bounded numbers, and sizes of sets and maps. */
object Sizes {
  def seat(number: Int, perRow: Int): (Int, Int) = {
    require(number >= 0 && perRow > 0)
    (number / perRow, number % perRow)
  }.ensuring(res => res._1 * perRow + res._2 == number)

  def invite(guests: Set[String], name: String): Set[String] = {
    require(!guests.contains(name))
    guests + name
  }.ensuring(res => res.size == guests.size + 1)

  def forget(scores: Map[Int, Int], player: Int): Map[Int, Int] = (scores - player).ensuring(res => res.size <= scores.size)

  def kinds(items: List[Int]): Int = items.toSet.size.ensuring(res => res <= items.length)
}
