import leon.collection._
import leon.lang._
import leon.lang.synthesis._

/** Generic elements can only be compared for equality. */
object Without {
  def without[T](xs: List[T], unwanted: T): List[T] = choose { (ys: List[T]) =>
    !ys.content.contains(unwanted) && ys.content + unwanted == xs.content + unwanted
  }
}
