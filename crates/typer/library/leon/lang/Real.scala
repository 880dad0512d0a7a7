package leon.lang

import leon.annotation._

/** An exact fraction. Margay knows it by heart; this class gives it to scalac. */
@ignore
final class Real(top: scala.BigInt, bottom: scala.BigInt) {
  private val common = top.gcd(bottom) * bottom.signum
  private val numerator: scala.BigInt = top / common
  private val denominator: scala.BigInt = bottom / common

  def +(that: Real): Real =
    new Real(numerator * that.denominator + that.numerator * denominator, denominator * that.denominator)
  def -(that: Real): Real = this + -that
  def *(that: Real): Real = new Real(numerator * that.numerator, denominator * that.denominator)
  def /(that: Real): Real = new Real(numerator * that.denominator, denominator * that.numerator)
  def unary_- : Real = new Real(-numerator, denominator)

  def <(that: Real): Boolean = (this - that).numerator < 0
  def <=(that: Real): Boolean = !(that < this)
  def >(that: Real): Boolean = that < this
  def >=(that: Real): Boolean = that <= this

  override def hashCode: Int = numerator.hashCode
  override def equals(other: Any): Boolean = other match {
    case that: Real => numerator == that.numerator && denominator == that.denominator
    case _ => false
  }
}

@intrinsic("Real")
object Real {
  def apply(n: scala.BigInt): Real = new Real(n, 1)
  def apply(n: scala.BigInt, d: scala.BigInt): Real = new Real(n, d)
}
