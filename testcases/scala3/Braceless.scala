import stainless.collection.*
import stainless.lang.*

/** The result has no braces where the file has none. */
object Braceless:
  def isSorted(xs: List[BigInt]): Boolean =
    xs match
      case x :: y :: rest => x <= y && isSorted(y :: rest)
      case _ => true

  def insert(xs: List[BigInt], item: BigInt): List[BigInt] =
    require(isSorted(xs))
    choose[List[BigInt]](res => isSorted(res) && res.content == xs.content + item)

  def sort(xs: List[BigInt]): List[BigInt] = {
    ???
  }.ensuring(res => isSorted(res) && res.content == xs.content)

  def larger(a: BigInt, b: BigInt): BigInt =
    choose((m: BigInt) => m >= a && m >= b && (m == a || m == b))
end Braceless
