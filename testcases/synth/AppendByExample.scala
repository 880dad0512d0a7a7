import leon.lang._
import leon.lang.synthesis._

object AppendByExample {
  sealed abstract class Word
  case object Blank extends Word
  case class Letter(first: Int, rest: Word) extends Word

  def append(a: Word, b: Word): Word = choose { (result: Word) =>
    ((a, b), result) passes {
      case (Letter(1, Letter(2, Blank)), Letter(3, Blank)) => Letter(1, Letter(2, Letter(3, Blank)))
      case (Letter(7, Blank), Letter(5, Letter(6, Blank))) => Letter(7, Letter(5, Letter(6, Blank)))
    }
  }

  def reverseOnto(a: Word, b: Word): Word = choose { (result: Word) =>
    ((a, b), result) passes {
      case (Letter(1, Letter(2, Blank)), Letter(3, Blank)) => Letter(2, Letter(1, Letter(3, Blank)))
      case (Letter(7, Letter(8, Letter(9, Blank))), Blank) => Letter(9, Letter(8, Letter(7, Blank)))
    }
  }
}
