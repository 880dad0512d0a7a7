package scala.members

// Regular expressions that are a row of sets of characters.

/** From `least` to `most` characters. `ranges` has the first and the last character of each range. */
final class Piece(val ranges: String, val isNegated: Boolean, val least: Int, val most: Int)

final class Pattern(val pieces: List[Piece])

object Pattern {
  /** The typer replaces it. */
  implicit def ofLiteral: Pattern = new Pattern(Nil)
}

def isInRanges(c: Char, ranges: List[Char]): Boolean = ranges match {
  case first :: last :: others => (first <= c && c <= last) || isInRanges(c, others)
  case _ => false
}

/** What each match at the start of `cs` leaves, the one that Java prefers first. The first piece has `taken` some. */
def rests(pieces: List[Piece], cs: List[Char], taken: Int): List[List[Char]] = pieces match {
  case Nil => List(cs)
  case piece :: later =>
    val greedy: List[List[Char]] = cs match {
      case c :: rest if taken < piece.most && isInRanges(c, piece.ranges.toList) != piece.isNegated =>
        rest match {
          // The two halves of a character beyond 16 bits count as one.
          case low :: beyond if (c & 0xfc00) == 0xd800 && (low & 0xfc00) == 0xdc00 => rests(pieces, beyond, taken + 1)
          case _ => rests(pieces, rest, taken + 1)
        }
      case _ => Nil
    }

    if (taken >= piece.least) greedy ++ rests(later, cs, 0) else greedy
}

/** The text around each match that is not empty. `current` is the start of the first part, reversed. */
def around(pieces: List[Piece], cs: List[Char], current: List[Char]): List[String] = {
  decreases(cs.length)

  if (cs.isEmpty) List(textOf(current.reverse))
  else rests(pieces, cs, 0) match {
    case rest :: _ if rest.length < cs.length => textOf(current.reverse) :: around(pieces, rest, Nil)
    case _ => around(pieces, cs.tail, cs.head :: current)
  }
}.ensuring(found => found.nonEmpty)
