package stainless

import stainless.annotation.*

/** What contracts are written with. */
package object lang {
  /** Lets a proof see the body of the `@opaque` function whose call gave `result`. */
  def unfold[T](result: T): Unit = ()

  /** Code that only proofs need. */
  def ghost[T](code: => T): Unit = {
    code
    ()
  }

  /** What earlier versions of Stainless have in the place of `ghost`. */
  def ghostExpr[T](code: T): Unit = ()

  def because(reason: Boolean): Boolean = reason

  /** A hint to Stainless, which does not change the value. */
  def specialize[T](call: T): T = call

  /** A hint to Stainless, which does not change the value. */
  def partialEval[A](x: A): A = x

  def tupleToString[A, B](t: (A, B), mid: String, f: A => String, g: B => String): String = f(t._1) + mid + g(t._2)

  /** The JVM cannot try all values, so it takes the claim on trust. */
  @intrinsic("forall") def forall[A](p: A => Boolean): Boolean = true
  @intrinsic("forall") def forall[A, B](p: (A, B) => Boolean): Boolean = true
  @intrinsic("forall") def forall[A, B, C](p: (A, B, C) => Boolean): Boolean = true

  /** What a parameter held when the function was called. The JVM cannot tell, and gives what it holds now. */
  @intrinsic("old") def old[T](value: T): T = value

  @intrinsic("copy") def snapshot[T](value: T): T = value
  @intrinsic("copy") def freshCopy[T](value: T): T = value

  @ignore
  implicit class Loop(loop: Unit) {
    infix def invariant(holds: => Boolean): Unit = ()
  }

  @intrinsic("error")
  def error[T](reason: String): T = throw new IllegalStateException(reason)

  /** Names measures that get smaller, in this order, in every recursive call. */
  @intrinsic("decreases")
  def decreases(measures: Any*): Unit = ()

  @ignore
  private def unfilled: Nothing = throw new NotImplementedError("fill this hole with `margay synth`")

  @intrinsic("choose") def choose[A](wanted: A => Boolean): A = unfilled
  @intrinsic("choose") def choose[A, B](wanted: (A, B) => Boolean): (A, B) = unfilled
  @intrinsic("choose") def choose[A, B, C](wanted: (A, B, C) => Boolean): (A, B, C) = unfilled

  @ignore
  implicit class Claim(val claim: Boolean) {
    def holds: Boolean = {
      assert(claim, "the claim does not hold")
      claim
    }

    def holds(reason: Boolean): Boolean = (reason && claim).holds

    def ==>(consequence: => Boolean): Boolean = !claim || consequence

    def &&&(other: => Boolean): Boolean = claim && other
  }

  @ignore
  implicit class InputAndOutput[In, Out](val pair: (In, Out)) {
    /** The output is that of the first example that matches the input, if any does. */
    infix def passes(examples: PartialFunction[In, Out]): Boolean = examples.lift(pair._1).forall(_ == pair._2)
  }

  /** Scala's own `BigInt`, and the pattern `BigInt(3)`. */
  @intrinsic("BigInt pattern")
  object BigInt {
    def apply(value: Int): scala.BigInt = scala.BigInt(value)

    def apply(digits: String): scala.BigInt = scala.BigInt(digits)

    def unapply(value: scala.BigInt): scala.Option[Int] = scala.Some(value).filter(_.isValidInt).map(_.toInt)
  }
}
