package stainless

import stainless.annotation.*

package object proof {
  /** A step that needs no argument. */
  def trivial: Boolean = true

  /** A step on the way: `fact` must be proved here, and is known afterwards. */
  def check(fact: Boolean): Unit = require(fact)

  extension (prop: Boolean) def neverHolds: Boolean = {
    require(!prop)
    true
  }

  /** The contracts of the lemmas that `proof` calls are known when `prop` is proved. */
  def by(proof: Boolean)(prop: Boolean): Boolean = proof && prop

  @ignore
  implicit class Conclusion(conclusion: Boolean) {
    /** The contracts of the lemmas that `reason` calls are known when `conclusion` is proved. */
    infix def because(reason: Boolean): Boolean = reason && conclusion
  }
}
