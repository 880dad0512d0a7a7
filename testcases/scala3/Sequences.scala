object Sequences:
  def larger(a: Long, b: Long): Long = {
    ??? : Long
  }.ensuring(result => result >= a && result >= b && (result == a || result == b))

  def pushed(stack: Vector[Int], top: Int): Vector[Int] = {
    ??? : Vector[Int]
  }.ensuring(all => all.nonEmpty && all.head == top && all.tail == stack)

  def capital(letter: Char): Char = {
    require(letter < 128)
    ??? : Char
  }.ensuring(result => !result.isLower && result.toLower == letter.toLower)
