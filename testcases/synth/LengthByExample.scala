import leon.collection._
import leon.lang._
import leon.lang.synthesis._

/** Only examples, which skip some lengths. */
object LengthByExample {
  def count[T](xs: List[T]): BigInt = {
    ???[BigInt]
  } ensuring { n =>
    (xs, n) passes {
      case Nil() => 0
      case Cons(_, Nil()) => 1
      case Cons(_, Cons(_, Cons(_, Cons(_, Nil())))) => 4
    }
  }
}
