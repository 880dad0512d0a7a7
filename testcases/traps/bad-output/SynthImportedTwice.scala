object First { case class Key(n: BigInt) }
object Second { class Key }
object User {
  import First._
  import Second._
  def key(n: BigInt): First.Key = { ??? : First.Key } ensuring (_.n == n)
}
