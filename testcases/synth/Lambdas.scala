import leon.lang._
import leon.lang.synthesis._
import leon.collection._

object Lambdas {
  def sum(xs: List[BigInt]): BigInt = xs match {
    case Nil() => BigInt(0)
    case Cons(x, rest) => x + sum(rest)
  }

  // Recursion is of no use in these: each hole is only a part of its function.
  def raised(xs: List[BigInt], by: BigInt): (BigInt, List[BigInt]) =
    (by, choose((ys: List[BigInt]) => ys.size == xs.size && sum(ys) == sum(xs) + by * xs.size))

  def positives(xs: List[Int]): Option[List[Int]] = Some(choose { (ys: List[Int]) =>
    (xs, ys) passes {
      case Cons(3, Cons(-1, Cons(0, Cons(5, Nil())))) => List(3, 5)
      case Cons(-2, Cons(1, Cons(-7, Nil()))) => List(1)
    }
  })

  def squares(xs: List[Int]): Option[Int] = Some(choose { (total: Int) =>
    (xs, total) passes {
      case Cons(3, Cons(4, Nil())) => 25
      case Cons(1, Cons(2, Cons(5, Nil()))) => 30
      case Cons(-6, Nil()) => 36
    }
  })
}
