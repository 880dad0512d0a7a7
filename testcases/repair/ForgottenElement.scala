import leon.collection._
import leon.lang._

/** One branch drops the element that it should keep. */
object ForgottenElement {
  def without(xs: List[BigInt], unwanted: BigInt): List[BigInt] = {
    xs match {
      case Nil() => xs
      case Cons(x, rest) =>
        if (x == unwanted) without(rest, unwanted)
        else without(rest, unwanted) /* keep x */
    }
  } ensuring { ys => ys.content == xs.content - unwanted }
}
