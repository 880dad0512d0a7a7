import leon.collection._
import leon.lang._

/** The fault is in a `val` that is used twice. */
object WrongVal {
  case class Account(balance: BigInt)

  def transfer(from: Account, to: Account, amount: BigInt, fee: BigInt): (Account, BigInt) = {
    require(amount >= 0 && fee >= 0 && from.balance >= amount + fee)
    val charged = amount - fee
    (Account(from.balance - charged), charged)
  } ensuring { outcome => outcome._2 - fee == amount && outcome._1.balance + outcome._2 == from.balance }
}
