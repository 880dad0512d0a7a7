import leon.collection._
import leon.lang._

/** The condition protects the wrong variable. */
object DivisionByZero {
  def share(cake: BigInt, guests: BigInt): BigInt = {
    require(cake >= 0 && guests >= 0)
    if (cake == 0) cake else cake / guests
  } ensuring { piece => 0 <= piece && piece <= cake }
}
