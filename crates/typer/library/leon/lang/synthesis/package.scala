package leon.lang

import leon.annotation._

/** Holes. A program that still has one compiles, and fails when it gets there. */
package object synthesis {
  @ignore
  private def unfilled: Nothing = throw new NotImplementedError("fill this hole with `margay synth`")

  @intrinsic("choose") def choose[A](wanted: A => Boolean): A = unfilled
  @intrinsic("choose") def choose[A, B](wanted: (A, B) => Boolean): (A, B) = unfilled
  @intrinsic("choose") def choose[A, B, C](wanted: (A, B, C) => Boolean): (A, B, C) = unfilled
  @intrinsic("choose") def choose[A, B, C, D](wanted: (A, B, C, D) => Boolean): (A, B, C, D) = unfilled
  @intrinsic("choose") def choose[A, B, C, D, E](wanted: (A, B, C, D, E) => Boolean): (A, B, C, D, E) = unfilled

  @intrinsic("???") def ???[T]: T = unfilled

  @intrinsic("?") def ?[T](suggestion: T, others: T*): T = unfilled
}
