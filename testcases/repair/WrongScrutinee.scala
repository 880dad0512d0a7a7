import leon.collection._
import leon.lang._

/** The match looks at the wrong option. */
object WrongScrutinee {
  def setting(own: Option[BigInt], inherited: Option[BigInt]): Option[BigInt] = {
    inherited match {
      case Some(value) => Some(value)
      case None() => inherited
    }
  } ensuring { chosen => (own.isEmpty || chosen == own) && (own.isDefined || chosen == inherited) }
}
