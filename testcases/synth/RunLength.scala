import leon.collection._
import leon.lang._
import leon.lang.synthesis._

/** Run-length encoding, specified as the inverse of decoding. */
object RunLength {
  /** Each run is an element, with how often it is repeated. */
  def decode[T](runs: List[(T, BigInt)]): List[T] = runs match {
    case Cons((element, count), later) => List.fill(count)(element) ++ decode(later)
    case Nil() => Nil[T]()
  }

  /** No run is empty, and no two neighbours could be joined. */
  def isCompact[T](runs: List[(T, BigInt)]): Boolean = runs match {
    case Cons((element, count), later) =>
      count >= 1 && (later.isEmpty || later.head._1 != element) && isCompact(later)
    case Nil() => true
  }

  def encode[T](elements: List[T]): List[(T, BigInt)] = choose { (runs: List[(T, BigInt)]) =>
    isCompact(runs) && decode(runs) == elements
  }
}
