package stainless.lang

import stainless.annotation.*

/** Contracts that are proved like Scala's own, and that the JVM does not evaluate. */
object StaticChecks {
  @intrinsic("require")
  def require(condition: => Boolean, message: => String = ""): Unit = ()

  @intrinsic("assert")
  def assert(condition: => Boolean, message: => String = ""): Unit = ()
}
