import leon.collection._
import leon.lang._
import leon.lang.synthesis._

/** Function parameters can be applied. */
object ApplyTwice {
  def twice[T](f: T => T, x: T): T = choose { (y: T) =>
    List(x, f(x)).map(f).drop(1).content == Set(y)
  }
}
