/** Scala's own lists and options, and its own `???`. */
object Lists {
  type Scores = List[BigInt]

  def isSorted(xs: Scores): Boolean = xs match {
    case Nil | List(_) => true
    case x :: y :: rest => x <= y && isSorted(y :: rest)
  }

  def insert(xs: Scores, item: BigInt): Scores = {
    require(isSorted(xs))
    ??? : Scores
  } ensuring { res => isSorted(res) && res.toSet == xs.toSet + item }

  def first[A](xs: List[A]): Option[A] = {
    ??? : Option[A]
  } ensuring { res => res.isEmpty == xs.isEmpty && res.forall(x => xs.contains(x)) }

  def twice[A](xs: List[A]): List[A] = {
    ??? : List[A]
  } ensuring { res => res.length == 2 * xs.length && res.toSet == xs.toSet }
}
