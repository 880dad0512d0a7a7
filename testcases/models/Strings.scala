// Strings.
object Strings {
  def toList(s: String) = s.toList
  def toCharArray(s: String) = s.toCharArray
  def length(s: String) = s.length
  def size(s: String) = s.size
  def isEmpty(s: String) = s.isEmpty
  def nonEmpty(s: String) = s.nonEmpty
  def isBlank(s: String) = s.isBlank
  def charAt(s: String, i: Int) = s.charAt(i)
  def at(s: String, i: Int) = s(i)
  def head(s: String) = s.head
  def last(s: String) = s.last
  def tail(s: String) = s.tail
  def init(s: String) = s.init
  def max(s: String) = s.max
  def count(s: String, c: Char) = s.count(_ == c)
  def take(s: String, i: Int) = s.take(i)
  def drop(s: String, i: Int) = s.drop(i)
  def takeRight(s: String, i: Int) = s.takeRight(i)
  def dropRight(s: String, i: Int) = s.dropRight(i)
  def takeWhile(s: String, c: Char) = s.takeWhile(_ > c)
  def dropWhile(s: String, c: Char) = s.dropWhile(_ > c)
  def slice(s: String, i: Int, j: Int) = s.slice(i, j)
  def splitAt(s: String, i: Int) = s.splitAt(i)
  def span(s: String, c: Char) = s.span(_ > c)
  def substring(s: String, i: Int) = s.substring(i)
  def substring2(s: String, i: Int, j: Int) = s.substring(i, j)
  def filter(s: String, c: Char) = s.filter(_ > c)
  def filterNot(s: String, c: Char) = s.filterNot(_ > c)
  def withFilter(s: String, c: Char) = s.withFilter(_ > c).map(_.toUpper)
  def partition(s: String, c: Char) = s.partition(_ > c)
  def map(s: String) = s.map(_.toUpper)
  def map2(s: String) = s.map(_ + 1)
  def flatMap(s: String, t: String) = s.flatMap(x => t + x)
  def flatMap2(s: String) = s.flatMap(x => List(x.toInt))
  def collect(s: String, c: Char) = s.collect { case x if x > c => x }
  def reverse(s: String) = s.reverse
  def distinct(s: String) = s.distinct
  def sorted(s: String) = s.sorted
  def sortBy(s: String) = s.sortBy(_ % 2)
  def sortWith(s: String) = s.sortWith(_ > _)
  def diff(s: String, t: String) = s.diff(t)
  def intersect(s: String, t: String) = s.intersect(t)
  def groupBy(s: String) = s.groupBy(_ % 2)
  def zipWithIndex(s: String) = s.zipWithIndex
  def grouped(s: String, i: Int) = s.grouped(i).toList
  def sliding(s: String, i: Int) = s.sliding(i).toList
  def sliding2(s: String, i: Int, j: Int) = s.sliding(i, j).toList
  def tails(s: String) = s.tails.toList
  def inits(s: String) = s.inits.toList
  def permutations(s: String) = s.take(3).permutations.toList
  def combinations(s: String, i: Int) = s.combinations(i).toList

  def concat(s: String, t: String) = s.concat(t)
  def join(s: String, t: String) = s ++ t
  def append(s: String, c: Char) = s :+ c
  def prepend(c: Char, s: String) = c +: s
  def padTo(s: String, i: Int, c: Char) = s.padTo(i % 9, c)
  def times(s: String, i: Int) = s * (i % 5)
  def repeat(s: String, i: Int) = s.repeat(i % 5)
  def updated(s: String, i: Int, c: Char) = s.updated(i, c)
  def startsWith(s: String, t: String) = s.startsWith(t)
  def endsWith(s: String, t: String) = s.endsWith(t)
  def stripPrefix(s: String, t: String) = s.stripPrefix(t)
  def stripSuffix(s: String, t: String) = s.stripSuffix(t)
  def contains(s: String, c: Char) = s.contains(c)
  def contains2(s: String, t: String) = s.contains(t)
  def indexOf(s: String, c: Char) = s.indexOf(c)
  def indexOf2(s: String, t: String) = s.indexOf(t)
  def indexOf3(s: String, c: Char, i: Int) = s.indexOf(c, i)
  def indexOf4(s: String, t: String, i: Int) = s.indexOf(t, i)
  def lastIndexOf(s: String, c: Char) = s.lastIndexOf(c)
  def lastIndexOf2(s: String, t: String) = s.lastIndexOf(t)
  def trim(s: String) = (" " + s + "\t").trim
  def strip(c: Char, s: String) = (c +: s :+ ' ').strip
  def replace(s: String, c: Char, d: Char) = s.replace(c, d)
  def replace2(s: String, t: String, r: String) = s.replace(t, r)
  def stripMargin(s: String, t: String, r: String) = (s + "\n  |" + t + "\n " + r).stripMargin
  def toUpperCase(s: String) = s.toUpperCase
  def toLowerCase(s: String) = s.toLowerCase
  def capitalize(s: String) = s.capitalize
  def equalsIgnoreCase(s: String, t: String) = s.equalsIgnoreCase(t)
  def compareTo(s: String, t: String) = s.compareTo(t)
  def indexWhere(s: String, c: Char) = s.indexWhere(_ > c)
  def indexWhere2(s: String, c: Char, i: Int) = s.indexWhere(_ > c, i)
  def compare(s: String, t: String) = s.compare(t)
  def comparisons(s: String, t: String) = (s < t, s <= t, s > t, s >= t)

  def split(s: String, c: Char) = s.split(c)
  def split2(s: String) = s.split("")
  def split3(s: String) = s.split("a")
  def fields(ws: List[String]) = ws.mkString(", ").split(", ")
  def words(ws: List[String]) = ws.mkString(" ").split("\\s+")
  def matches(s: String) = s.matches("[a-c]+\\d?")
  def matches2(s: String) = s.matches("a.*")
  def replaceAll(s: String) = s.replaceAll("[^a]", "-")
  def replaceAll2(s: String) = s.replaceAll("b{1,2}", "")
  def toInt(s: String) = s.toInt
  def toIntOption(s: String) = s.toIntOption
  def toLong(s: String) = s.toLong
  def toLongOption(s: String) = s.toLongOption
  def toDouble(s: String) = s.toDouble
  def toDoubleOption(s: String) = s.toDoubleOption
  def numeral(l: Long, s: String) = (l.toString + s).toIntOption
  def longNumeral(c: Char, a: BigInt) = (c +: a.toString).toLongOption
  def fraction(i: Int, j: Int) = (i.toString + "." + j).toDoubleOption

  def interpolated(i: Int, l: Long, c: Char, flag: Boolean, u: Double, a: BigInt, t: String) = s"$i, $l, $c, $flag, $u, $a and $t"
  def collections(xs: List[Int], o: Option[Int], e: Either[Char, Int], i: Int, s: String) = s"$xs ${xs.toVector} $o $e ${(i, s)}"
  def added(s: String, i: Int, c: Char, o: Option[Int]) = s + i + c + o
  def formatted(i: Int, j: Int, k: Int, t: String) = f"$i%5d|$j%-5d|$k%05d|$t%4s"
  def format(i: Int, s: String) = "%d: %s".format(i, s)
}
