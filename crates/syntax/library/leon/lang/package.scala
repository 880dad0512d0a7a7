package leon

/** What contracts are written with. Margay knows these by heart; this file gives them to scalac. */
package object lang {
  type Set[T] = scala.collection.immutable.Set[T]
  val Set: scala.collection.immutable.Set.type = scala.collection.immutable.Set

  implicit class Claim(val claim: Boolean) {
    def holds: Boolean = {
      assert(claim, "the claim does not hold")
      claim
    }

    def ==>(consequence: => Boolean): Boolean = !claim || consequence
  }

  implicit class InputAndOutput[In, Out](val pair: (In, Out)) {
    /** The output is that of the first example that matches the input, if any does. */
    def passes(examples: PartialFunction[In, Out]): Boolean =
      examples.lift(pair._1).forall(_ == pair._2)
  }

  implicit class Question[In](input: => In) {
    /** A `passes` with no examples yet. */
    def ask[Out](output: => Out): Boolean = true
  }

  def byExample[In, Out](input: => In, output: => Out): Boolean = true

  def error[T](reason: String): T = throw new IllegalStateException(reason)

  /** Names a measure that gets smaller in every recursive call. Several arrive as a tuple. */
  def decreases(measure: => Any): Unit = ()

  /** Scala's own `BigInt`, and the pattern `BigInt(3)`. */
  object BigInt {
    def apply(value: Int): scala.BigInt = scala.BigInt(value)

    def apply(digits: String): scala.BigInt = scala.BigInt(digits)

    def unapply(value: scala.BigInt): scala.Option[Int] =
      scala.Some(value).filter(_.isValidInt).map(_.toInt)
  }
}
