import leon.collection._
import leon.lang._
import leon.lang.synthesis._

/** A result in two parts. */
object Unzip {
  def unzip[A, B](pairs: List[(A, B)]): (List[A], List[B]) = choose { (as: List[A], bs: List[B]) =>
    as.size == bs.size && as.zip(bs) == pairs
  }
}
