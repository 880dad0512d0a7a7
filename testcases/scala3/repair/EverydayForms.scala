object EverydayForms:
  def positives(xs: Seq[Int]): Seq[Int] = {
    for x <- xs if x >= 0 yield x
  }.ensuring(_.forall(_ > 0))

  def last(xs: Vector[Int]): Int = {
    require(xs.nonEmpty)
    xs(xs.length)
  }.ensuring(_ == xs.last)

  def greeting(host: String, guest: String): String = {
    s"Hello, $host"
  }.ensuring(_ == "Hello, " + guest)

  def legs(birds: Int): Int = {
    require(0 <= birds && birds < 1000)
    var count = 1
    for _ <- 0 until birds do count += 2
    count
  }.ensuring(_ == 2 * birds)

  def sign(n: Long): Int = {
    if n > 0 then return 1
    if n <= 0 then return -1
    0
  }.ensuring(sign => (sign == 0) == (n == 0))

  def parsed(text: String): Int = {
    try text.toInt catch case _: NumberFormatException => -1
  }.ensuring(number => text.toIntOption.isDefined || number == 0)

  def total(prices: Array[Int]): Long =
    var sum = 0L
    var i = 0
    while i <= prices.length do
      sum += prices(i)
      i += 1
    sum

  def weight(parcels: Vector[Int]): Long =
    var sum = 0L
    for i <- 0 to parcels.length do sum += parcels(i)
    sum

  def negatives(xs: List[Int]): Int = {
    var count = 0
    for x <- xs do if x < 0 then count -= 1
    count
  }.ensuring(_ >= 0)
