package stainless

import stainless.annotation.*

/** Proofs of the form `{ a ==:| reason |: b ==:| reason |: c }.qed`. */
package object equations {
  /** The reason for a step that needs none. */
  def trivial: Boolean = true

  /** Makes a reason of a lemma that returns no `Boolean`. */
  def keepEvidence[C](x: C): Boolean = true

  @ignore
  implicit class Step[A](val value: A) {
    def ==:|(reason: => Any): Step[A] = {
      reason
      this
    }

    def |:(earlier: Step[A]): Step[A] = {
      assert(earlier.value == value, "the two sides differ")
      earlier
    }

    def qed: Unit = ()
  }
}
