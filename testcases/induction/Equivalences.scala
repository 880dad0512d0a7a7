/** Two ways to compute one thing. */
object Equivalences {
  def weight(parcels: List[BigInt]): BigInt = parcels match {
    case Nil => 0
    case first :: rest => first + weight(rest)
  }

  def folded(parcels: List[BigInt]): BigInt = {
    parcels.foldLeft(BigInt(0))((sum, parcel) => sum + parcel)
  }.ensuring(res => res == weight(parcels))

  def looped(parcels: List[BigInt]): BigInt = {
    var left = parcels
    var sum = BigInt(0)
    while (left.nonEmpty) {
      sum = sum + left.head
      left = left.tail
    }
    sum
  }.ensuring(res => res == weight(parcels))

  def grown(years: BigInt, rate: BigInt): BigInt = if (years <= 0) 1 else rate * grown(years - 1, rate)

  def growing(years: BigInt, rate: BigInt, sofar: BigInt): BigInt =
    if (years <= 0) sofar else growing(years - 1, rate, sofar * rate)

  def interest(years: BigInt, rate: BigInt): BigInt = growing(years, rate, 1).ensuring(res => res == grown(years, rate))

  def stairs(steps: BigInt): BigInt = {
    if (steps <= 0) BigInt(0) else steps + stairs(steps - 1)
  }.ensuring(res => steps != 2000 || res == 2001000)
}
