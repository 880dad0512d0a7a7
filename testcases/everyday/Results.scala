/** `Either`, a covariant hierarchy and a sealed trait. */
object Results {
  sealed trait Stack[+A]
  case object Empty extends Stack[Nothing]
  final case class Push[+A](top: A, below: Stack[A]) extends Stack[A]

  def height[A](stack: Stack[A]): BigInt = stack match {
    case Empty => 0
    case Push(_, below) => height(below) + 1
  }

  def stacked[A](item: A, count: BigInt): Stack[A] = {
    require(count >= 0)
    ??? : Stack[A]
  } ensuring { res => height(res) == count }

  def withdraw(balance: BigInt, amount: BigInt): Either[BigInt, BigInt] = {
    ??? : Either[BigInt, BigInt]
  } ensuring { res =>
    res match {
      case Left(missing) => missing > 0 && balance + missing == amount
      case Right(left) => left >= 0 && left + amount == balance
    }
  }
}
