import scala.collection.mutable

/** Local state. No loop here has a written invariant. */
object Loops {
  def positives(xs: List[Int]): Int = {
    var count = 0
    for (x <- xs if x > 0) count += 1
    count
  }.ensuring(count => 0 <= count && count <= xs.length)

  def position(items: Array[Int], wanted: Int): Int = {
    var i = 0
    while (i < items.length) {
      if (items(i) == wanted) return i
      i += 1
    }
    -1
  }.ensuring(i => i == -1 || items(i) == wanted)

  def oneTooFar(items: Array[Int]): Long = {
    var total = 0L
    for (i <- 0 to items.length) total += items(i)
    total
  }

  def squares(n: Int): Array[Int] = {
    require(n >= 0)
    val all = new Array[Int](n)
    for (i <- all.indices) all(i) = i * i
    all
  }.ensuring(_.length == n)

  def doubled(xs: List[Int]): List[Int] = {
    val buffer = mutable.ListBuffer.empty[Int]
    for (x <- xs) buffer += 2 * x
    buffer.toList
  }

  def powerOfTwo(exponent: Int): BigInt = {
    require(exponent >= 0)
    def loop(left: Int, product: BigInt): BigInt = if (left == 0) product else loop(left - 1, product * 2)
    loop(exponent, 1)
  }.ensuring(_ > 0)

  def spread(first: Int): Int = {
    val waiting = mutable.Queue(first)
    val next = waiting.dequeue()
    var total = 0
    for (_ <- List(1, 2)) total += next
    total
  }

  def sortInPlace(items: Array[Int]): Unit =
    for (i <- 1 until items.length) {
      val moving = items(i)
      var j = i
      while (j > 0 && moving < items(j - 1)) {
        items(j) = items(j - 1)
        j -= 1
      }
      items(j) = moving
    }

  def twoNames(n: Int): Int = {
    val first = Array(n)
    val second = first
    second(0) = 0
    first(0)
  }
}
