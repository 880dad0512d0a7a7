import leon.collection._
import leon.lang._

/** Examples are the only specification. */
object OnlyExamples {
  def triangle(n: BigInt): BigInt = {
    if (n <= 0) BigInt(0) else triangle(n - 1) + 1
  } ensuring { dots =>
    (n, dots) passes {
      case k if k == 1 => BigInt(1)
      case k if k == 2 => BigInt(3)
      case k if k == 4 => BigInt(10)
    }
  }
}
