import stainless.annotation._
import stainless.collection._
import stainless.lang._

/** Stainless, written with braces. New code does not call what is `@ghost`. */
object WithBraces {
  @ghost
  def occurrences[T](xs: List[T], item: T): BigInt = {
    decreases(xs)
    xs match {
      case Cons(x, rest) => occurrences(rest, item) + (if (x == item) BigInt(1) else BigInt(0))
      case Nil() => BigInt(0)
    }
  }

  def without[T](xs: List[T], item: T): List[T] = {
    choose[List[T]] { res => res.content == xs.content - item }
  }

  def count[T](xs: List[T], item: T): BigInt = (??? : BigInt).ensuring(_ == occurrences(xs, item))
}
