package leon

import leon.annotation._

/** What contracts are written with. Margay knows these by heart; this file gives them to scalac. */
package object lang {
  @ignore
  implicit class Claim(val claim: Boolean) {
    def holds: Boolean = {
      assert(claim, "the claim does not hold")
      claim
    }

    def holds(reason: Boolean): Boolean = (reason && claim).holds

    def ==>(consequence: => Boolean): Boolean = !claim || consequence
  }

  @ignore
  implicit class InputAndOutput[In, Out](val pair: (In, Out)) {
    /** The output is that of the first example that matches the input, if any does. */
    def passes(examples: PartialFunction[In, Out]): Boolean =
      examples.lift(pair._1).forall(_ == pair._2)
  }

  @ignore
  implicit class Question[In](input: In) {
    /** A `passes` with no examples yet. */
    def ask[Out](output: Out): Boolean = true
  }

  @ignore
  implicit class Loop(loop: Unit) {
    def invariant(holds: => Boolean): Unit = ()
  }

  @intrinsic("byExample")
  def byExample[In, Out](input: In, output: Out): Boolean = true

  def because(reason: Boolean): Boolean = reason

  def tupleToString[A, B](t: (A, B), mid: String, f: A => String, g: B => String): String = f(t._1) + mid + g(t._2)

  /** The JVM cannot try all values, so it takes the claim on trust. */
  @intrinsic("forall") def forall[A](p: A => Boolean): Boolean = true
  @intrinsic("forall") def forall[A, B](p: (A, B) => Boolean): Boolean = true
  @intrinsic("forall") def forall[A, B, C](p: (A, B, C) => Boolean): Boolean = true

  @intrinsic("error")
  def error[T](reason: String): T = throw new IllegalStateException(reason)

  /** Names a measure that gets smaller in every recursive call. Several arrive as a tuple. */
  @intrinsic("decreases")
  def decreases(measure: => Any): Unit = ()

  /** Scala's own `BigInt`, and the pattern `BigInt(3)`. */
  @intrinsic("BigInt pattern")
  object BigInt {
    def apply(value: Int): scala.BigInt = scala.BigInt(value)

    def apply(digits: String): scala.BigInt = scala.BigInt(digits)

    def unapply(value: scala.BigInt): scala.Option[Int] =
      scala.Some(value).filter(_.isValidInt).map(_.toInt)
  }
}
