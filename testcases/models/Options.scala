import scala.util.Try

// `Option`, `Either`, `Try`, orderings, tuples and functions.
object Options {
  case class Version(number: Int) extends Ordered[Version] {
    def compare(that: Version): Int = number.compare(that.number)
  }

  val subtract: (Int, Int) => Int = _ - _
  val half: PartialFunction[Int, Int] = { case x if x % 2 == 0 => x / 2 }
  val one: PartialFunction[Int, Int] = { case 1 => 0 }

  def isDefined(o: Option[Int]) = o.isDefined
  def nonEmpty(o: Option[Int]) = o.nonEmpty
  def isEmpty(o: Option[Int]) = o.isEmpty
  def get(o: Option[Int]) = o.get
  def getOrElse(o: Option[Int], i: Int) = o.getOrElse(10 / i)
  def orElse(o: Option[Int], p: Option[Int]) = o.orElse(p)
  def contains(o: Option[Int], i: Int) = o.contains(i)
  def map(o: Option[Int]) = o.map(10 / _)
  def flatMap(o: Option[Int], p: Option[Int]) = o.flatMap(x => p.map(_ - x))
  def filter(o: Option[Int], i: Int) = o.filter(_ > i)
  def filterNot(o: Option[Int], i: Int) = o.filterNot(_ > i)
  def withFilter(o: Option[Int], i: Int) = o.withFilter(_ > i).map(_ + 1)
  def exists(o: Option[Int], i: Int) = o.exists(_ > i)
  def forall(o: Option[Int], i: Int) = o.forall(_ > i)
  def toList(o: Option[Int]) = o.toList
  def foreach(o: Option[Int]) = o.foreach(x => assert(x > 0))
  def fold(o: Option[Int], i: Int) = o.fold(10 / i)(_ + 1)
  def collect(o: Option[Int], i: Int) = o.collect { case x if x > i => x + 1 }
  def zip(o: Option[Int], p: Option[Int]) = o.zip(p)
  def toRight(o: Option[Int], c: Char) = o.toRight(c)
  def toLeft(o: Option[Int], c: Char) = o.toLeft(c)
  def flatten(o: Option[Int], p: Option[Int]) = o.map(_ => p).flatten
  def empty() = Option.empty[Int]
  def apply(i: Int) = Option.apply(i)
  def when(flag: Boolean, i: Int) = Option.when(flag)(10 / i)
  def unless(flag: Boolean, i: Int) = Option.unless(flag)(10 / i)

  def isRight(e: Either[Char, Int]) = e.isRight
  def isLeft(e: Either[Char, Int]) = e.isLeft
  def swap(e: Either[Char, Int]) = e.swap
  def toOption(e: Either[Char, Int]) = e.toOption
  def getOrElse2(e: Either[Char, Int], i: Int) = e.getOrElse(10 / i)
  def fold2(e: Either[Char, Int]) = e.fold(_.toInt, _ + 1)
  def map2(e: Either[Char, Int]) = e.map(10 / _)
  def flatMap2(e: Either[Char, Int], f: Either[Char, Int]) = e.flatMap(x => f.map(_ - x))
  def contains2(e: Either[Char, Int], i: Int) = e.contains(i)
  def exists2(e: Either[Char, Int], i: Int) = e.exists(_ > i)
  def forall2(e: Either[Char, Int], i: Int) = e.forall(_ > i)
  def foreach2(e: Either[Char, Int]) = e.foreach(x => assert(x > 0))
  def toSeq(e: Either[Char, Int]) = e.toSeq
  def orElse2(e: Either[Char, Int], f: Either[Char, Int]) = e.orElse(f)
  def filterOrElse(e: Either[Char, Int], i: Int, c: Char) = e.filterOrElse(_ > i, c)
  def merge(e: Either[Char, Int]) = e.left.map(_.toInt).merge
  def left(e: Either[Char, Int]) = e.left.toOption
  def left2(e: Either[Char, Int], c: Char) = e.left.exists(_ > c)
  def cond(flag: Boolean, i: Int, c: Char) = Either.cond(flag, 10 / i, c)

  def isSuccess(i: Int, j: Int) = Try(i / j).isSuccess
  def isFailure(xs: List[Int]) = Try(xs.head).isFailure
  def tried(s: String) = Try(s.toInt).toOption
  def toEither(xs: List[Int], i: Int) = Try(xs(i)).toEither.isLeft
  def got(i: Int, j: Int) = Try(i / j).get
  def otherwise(i: Int, j: Int, k: Int) = Try(i / j).getOrElse(k)
  def retried(i: Int, j: Int) = Try(i / j).orElse(Try(j / i)).toOption
  def mapped(i: Int, j: Int) = Try(i / j).map(10 / _).toOption
  def filtered(i: Int, j: Int) = Try(i / j).filter(_ > 0).toOption
  def chained(i: Int, j: Int, k: Int) = (for (x <- Try(i / j) if x > 0; next <- Try(k / x)) yield next).toOption
  def caught(xs: List[Int], i: Int, j: Int) = try xs(i) / j catch { case _: ArithmeticException => -1 }
  def caughtByParent(s: String) = try s.toInt catch { case _: IllegalArgumentException => -1 }

  def compare(i: Int, j: Int) = Ordering[Int].compare(i, j)
  def relations(l: Long, m: Long) = (Ordering.Long.lt(l, m), Ordering.Long.lteq(l, m), Ordering.Long.gt(l, m), Ordering.Long.gteq(l, m), Ordering.Long.equiv(l, m))
  def extremes(s: String, t: String) = (Ordering.String.max(s, t), Ordering.String.min(s, t))
  def reverse(xs: List[Int]) = xs.sorted(Ordering.Int.reverse)
  def on(ws: List[String]) = ws.sorted(Ordering.Int.on[String](_.length))
  def by(ps: List[(Int, Char)]) = ps.sorted(Ordering.by[(Int, Char), Char](_._2).orElseBy(_._1))
  def secondly(xs: List[Int]) = xs.sorted(Ordering.fromLessThan[Int](_ % 2 < _ % 2).orElse(Ordering.Int))
  def others(c: Char, d: Char, h: Short, y: Byte, a: BigInt, b: BigInt, flag: Boolean, i: Int) = (Ordering.Char.compare(c, d), Ordering.Short.compare(h, 1), Ordering.Byte.compare(y, 1), Ordering.BigInt.compare(a, b), Ordering.Boolean.compare(flag, i > 0))
  def triples(xs: List[Int]) = xs.sortBy(x => (x > 0, x % 2, -x))
  def ordered(i: Int, j: Int) = (Version(i) < Version(j), Version(i) <= Version(j), Version(i) > Version(j), Version(i) >= Version(j), Version(i).compareTo(Version(j)))

  def swapped(i: Int, c: Char) = (i, c).swap
  def tupled(i: Int, j: Int) = subtract.tupled((i, j))
  def curried(i: Int, j: Int) = subtract.curried(i)(j)
  def plain(i: Int, j: Int) = (identity(i), locally(j), implicitly[Ordering[Int]].lt(i, j))
  def partial(i: Int) = (half.isDefinedAt(i), half.lift(i), half.applyOrElse(i, (x: Int) => -x), half.orElse(one).lift(i))
}
