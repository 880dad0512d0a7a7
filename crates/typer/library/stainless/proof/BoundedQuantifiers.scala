package stainless.proof

import stainless.annotation.*
import stainless.lang.*

/** Quantifiers over the numbers from 0 until a bound, which can be run. */
object BoundedQuantifiers {
  def intForall(n: BigInt, p: BigInt => Boolean): Boolean = {
    require(n >= 0)
    n == 0 || (p(n - 1) && intForall(n - 1, p))
  }

  def intExists(n: BigInt, p: BigInt => Boolean): Boolean = {
    require(n >= 0)
    n > 0 && (p(n - 1) || intExists(n - 1, p))
  }

  def intForall2(n: BigInt, m: BigInt, p: (BigInt, BigInt) => Boolean): Boolean = {
    require(n >= 0 && m >= 0)
    decreases(n + m)
    n == 0 || m == 0 || (p(n - 1, m - 1) && intForall2(n - 1, m, p) && intForall2(n, m - 1, p))
  }

  @opaque
  def elimForall(n: BigInt, p: BigInt => Boolean, i: BigInt): Unit = {
    require(0 <= i && i < n && intForall(n, p))
    if (i != n - 1) elimForall(n - 1, p, i)
  }.ensuring(_ => p(i))

  def elimForall2(n: BigInt, m: BigInt, p: (BigInt, BigInt) => Boolean, i: BigInt, j: BigInt): Boolean = {
    require(0 <= i && i < n && 0 <= j && j < m && intForall2(n, m, p))
    decreases(n + m)
    (i == n - 1 || elimForall2(n - 1, m, p, i, j)) && (j == m - 1 || elimForall2(n, m - 1, p, i, j)) && p(i, j)
  }.holds

  /** The largest number below `n` that passes `p`. */
  def elimExists(n: BigInt, p: BigInt => Boolean): BigInt = {
    require(n >= 0 && intExists(n, p))
    val last = n - 1
    if (p(last)) last else elimExists(last, p)
  }.ensuring(found => 0 <= found && found < n && p(found))

  def witnessImpliesExists(n: BigInt, p: BigInt => Boolean, i: BigInt): Boolean = {
    require(0 <= i && i < n && p(i))
    (i == n - 1 || witnessImpliesExists(n - 1, p, i)) && intExists(n, p)
  }.holds

  def notExistsImpliesForall(n: BigInt, p: BigInt => Boolean): Boolean = {
    require(n >= 0 && !intExists(n, p))
    (n == 0 || notExistsImpliesForall(n - 1, p)) && intForall(n, number => !p(number))
  }.holds

  def notForallImpliesExists(n: BigInt, p: BigInt => Boolean): Boolean = {
    require(n >= 0 && !intForall(n, p))
    (!p(n - 1) || notForallImpliesExists(n - 1, p)) && intExists(n, number => !p(number))
  }.holds

  /** The next place on a ring of `n`. */
  def increment(i: BigInt, n: BigInt): BigInt = {
    require(0 <= i && i < n)
    if (i + 1 == n) BigInt(0) else i + 1
  }.ensuring(next => 0 <= next && next < n)

  def decrement(i: BigInt, n: BigInt): BigInt = {
    require(0 <= i && i < n)
    (if (i > 0) i else n) - 1
  }.ensuring(previous => 0 <= previous && previous < n)
}
