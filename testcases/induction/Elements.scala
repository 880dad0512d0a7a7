/** Contracts on all elements, lambdas, and arguments that are evaluated only under a guard. */
object Elements {
  case class Folder(bytes: BigInt, inside: List[Folder])

  def folders(top: Folder): BigInt = { 1 + top.inside.map(folders).sum }.ensuring(res => res >= 1)

  def highest(marks: List[Int], least: Int): Int = {
    marks match {
      case Nil => least
      case mark :: rest =>
        val other = highest(rest, least)
        if (mark > other) mark else other
    }
  }.ensuring(res => marks.forall(mark => mark <= res))

  def portions(people: List[Int]): List[Int] = {
    require(people.forall(count => count > 0))
    people.map(count => 12 / count)
  }

  def unless(isEmpty: Boolean, value: => Int): Int = if (isEmpty) 0 else value

  def average(sum: Int, count: Int): Int = unless(count == 0, sum / count)

  def share(sum: Int, count: Int): Int = {
    lazy val each = sum / count
    if (count != 0) each else 0
  }
}
