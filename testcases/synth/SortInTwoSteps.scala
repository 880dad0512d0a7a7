import leon.collection._
import leon.lang._
import leon.lang.synthesis._

/** The second hole is filled with the help of the first. */
object SortInTwoSteps {
  def ascending(xs: List[BigInt]): Boolean = xs match {
    case Cons(a, rest @ Cons(b, _)) => a <= b && ascending(rest)
    case _ => true
  }

  def place(x: BigInt, xs: List[BigInt]): List[BigInt] = {
    require(ascending(xs))
    ???[List[BigInt]]
  } ensuring { ys => ascending(ys) && ys.content == xs.content + x && ys.size == xs.size + 1 }

  def sort(xs: List[BigInt]): List[BigInt] = {
    ???[List[BigInt]]
  } ensuring { ys => ascending(ys) && ys.content == xs.content && ys.size == xs.size }
}
