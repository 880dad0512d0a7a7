import leon.collection._
import leon.lang._
import leon.lang.synthesis._

/** The result follows the indentation of the file. */
object Tabs {
	def firstOr[T](xs: List[T], default: T): T = {
		???[T]
	} ensuring { x =>
		(xs, x) passes {
			case Nil() => default
			case Cons(a, _) => a
		}
	}
}
