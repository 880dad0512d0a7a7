package stainless.math

/** A `BigInt` that is not negative. */
final case class Nat(toBigInt: BigInt) {
  require(toBigInt >= 0)

  def isZero: Boolean = toBigInt == 0

  def isNonZero: Boolean = !isZero

  def <(m: Nat): Boolean = toBigInt < m.toBigInt

  def >(m: Nat): Boolean = m < this

  def <=(m: Nat): Boolean = !(m < this)

  def >=(m: Nat): Boolean = !(this < m)

  def +(m: Nat): Nat = Nat(toBigInt + m.toBigInt)

  def *(m: Nat): Nat = Nat(toBigInt * m.toBigInt)

  def -(m: Nat): Nat = {
    require(m <= this)
    Nat(toBigInt - m.toBigInt)
  }

  /** As in Stainless, the quotient must not be zero. */
  def /(m: Nat): Nat = {
    require(m.isNonZero && m <= this)
    Nat(toBigInt / m.toBigInt)
  }

  def %(m: Nat): Nat = {
    require(m.isNonZero)
    Nat(toBigInt % m.toBigInt)
  }

  /** As in Stainless, the remainder must not be zero. */
  infix def mod(m: Nat): Nat = {
    require(m.isNonZero && (this % m).isNonZero)
    this % m
  }
}

object Nat {
  val `0`: Nat = Nat(0)
  val `1`: Nat = Nat(1)
  val `2`: Nat = Nat(2)
  val `3`: Nat = Nat(3)
  val `4`: Nat = Nat(4)
  val `5`: Nat = Nat(5)
  val `6`: Nat = Nat(6)
  val `7`: Nat = Nat(7)
  val `8`: Nat = Nat(8)
  val `9`: Nat = Nat(9)
  val `10`: Nat = Nat(10)
}
