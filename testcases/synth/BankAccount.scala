import leon.collection._
import leon.lang._
import leon.lang.synthesis._

/** Fields of the result that the specification does not tie together. */
object BankAccount {
  case class Account(balance: BigInt, movements: List[BigInt], frozen: Boolean)

  def deposit(account: Account, amount: BigInt): Account = {
    require(amount > 0)
    ???[Account]
  } ensuring { after =>
    after.balance - amount == account.balance &&
    after.movements.content == account.movements.content + amount &&
    after.frozen == account.frozen
  }
}
