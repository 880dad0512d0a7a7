package leon.lang

/** Holes. A program that still has one compiles, and fails when it gets there. */
package object synthesis {
  private def unfilled: Nothing = throw new NotImplementedError("fill this hole with `margay synth`")

  def choose[A](wanted: A => Boolean): A = unfilled
  def choose[A, B](wanted: (A, B) => Boolean): (A, B) = unfilled
  def choose[A, B, C](wanted: (A, B, C) => Boolean): (A, B, C) = unfilled
  def choose[A, B, C, D](wanted: (A, B, C, D) => Boolean): (A, B, C, D) = unfilled
  def choose[A, B, C, D, E](wanted: (A, B, C, D, E) => Boolean): (A, B, C, D, E) = unfilled

  def ???[T]: T = unfilled

  def ?[T](suggestion: T, others: T*): T = unfilled
}
