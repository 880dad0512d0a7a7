import leon.lang._
import leon.lang.synthesis._

/** Two holes on one path are solved together. */
object TiedHoles {
  def split(amount: BigInt, fee: BigInt): (BigInt, BigInt) = {
    val kept = ???[BigInt]
    val paid = ???[BigInt]
    (kept, paid)
  } ensuring { shares => shares._1 + shares._2 == amount && shares._2 - fee == 0 }
}
