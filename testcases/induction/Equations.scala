/** Laws that take an induction, often with lemmas that nobody states. */
object Equations {
  sealed trait Count
  case object Zero extends Count
  case class Next(before: Count) extends Count

  def add(a: Count, b: Count): Count = a match {
    case Zero => b
    case Next(less) => Next(add(less, b))
  }

  def smaller(a: Count, b: Count): Count = (a, b) match {
    case (Next(x), Next(y)) => Next(smaller(x, y))
    case _ => Zero
  }

  def backwards[A](items: List[A]): List[A] = items match {
    case Nil => Nil
    case first :: rest => backwards(rest) ++ List(first)
  }

  def onto[A](items: List[A], done: List[A]): List[A] = items match {
    case Nil => done
    case first :: rest => onto(rest, first :: done)
  }

  def addCommutes(a: Count, b: Count): Boolean = { add(a, b) == add(b, a) }.ensuring(res => res)

  def smallerOfSums(a: Count, b: Count, c: Count): Boolean = {
    smaller(add(a, b), add(a, c)) == add(a, smaller(b, c))
  }.ensuring(res => res)

  def backwardsTwice[A](items: List[A]): Boolean = { backwards(backwards(items)) == items }.ensuring(res => res)

  def turned[A](items: List[A]): List[A] = onto(items, Nil).ensuring(res => res == backwards(items))
}
