import leon.lang._
import leon.lang.synthesis._

/** The result rests on a helper whose termination nobody can prove. */
object TrustsHelper {
  def steps(n: BigInt): BigInt = {
    require(n >= 1)
    if (n == 1) BigInt(0)
    else if (n % 2 == 0) steps(n / 2) + 1
    else steps(3 * n + 1) + 1
  } ensuring { count => count >= 0 }

  def moreThanSteps(n: BigInt): BigInt = {
    require(n >= 1)
    choose { (bound: BigInt) => bound > steps(n) }
  }
}
