import leon.collection._
import leon.lang._

/** A method joins two conditions with the wrong operator. */
object WrongConnective {
  case class Span(start: Int, end: Int) {
    def overlaps(that: Span): Boolean = {
      require(start < end && that.start < that.end)
      start < that.end || that.start < end
    } ensuring { answer => answer == !(end <= that.start || that.end <= start) }
  }
}
