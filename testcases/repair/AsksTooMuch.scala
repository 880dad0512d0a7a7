import leon.collection._
import leon.lang._

/** No code meets this contract, so the file stays as it is. */
object AsksTooMuch {
  def other(flag: Boolean): Boolean = {
    !flag
  } ensuring { answer => answer != flag && answer }
}
