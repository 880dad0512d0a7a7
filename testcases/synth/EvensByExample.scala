import leon.lang._
import leon.lang.synthesis._

object EvensByExample {
  sealed abstract class Numbers
  case object Done extends Numbers
  case class More(first: Int, rest: Numbers) extends Numbers

  // No example is the rest of another.
  def evens(xs: Numbers): Numbers = choose { (result: Numbers) =>
    (xs, result) passes {
      case More(1, More(2, More(4, More(7, Done)))) => More(2, More(4, Done))
      case More(8, More(3, More(5, More(6, Done)))) => More(8, More(6, Done))
      case More(10, More(9, More(0, Done))) => More(10, More(0, Done))
    }
  }
}
