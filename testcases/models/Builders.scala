// The ways to make a sequence, and what only some sequences have.
object Builders {
  def cons(i: Int, xs: List[Int]) = i :: xs
  def prefix(ys: List[Int], xs: List[Int]) = ys ::: xs
  def reversedPrefix(ys: List[Int], xs: List[Int]) = ys reverse_::: xs
  def transpose(xss: List[List[Int]]) = xss.transpose
  def cloned(xs: List[Int]) = xs.toArray.clone
  def streamed(xs: List[Int], i: Int) = xs.toStream.take(i).toList
  def lastOf(xs: List[Int]) = xs match { case rest :+ last => last + rest.size; case _ => 0 }
  def firstOf(xs: List[Int]) = xs.toVector match { case first +: _ => first; case _ => 0 }
  def twoOrMore(xs: List[Int]) = xs.toSeq match { case Seq(one, two, rest @ _*) => one + two + rest.size; case _ => 0 }

  def empty() = List.empty[Int]
  def from(xs: List[Int]) = List.from(xs)
  def fill(i: Int, j: Int) = List.fill(i % 9)(j)
  def tabulate(i: Int, j: Int) = List.tabulate(i % 9)(_ * j)
  def range(i: Int, j: Int) = List.range(i % 9, j % 9)
  def range2(i: Int, j: Int, k: Int) = List.range(i % 9, j % 9, k)
  def iterate(i: Int, j: Int) = List.iterate(i, j % 9)(_ * 2)
  def unfold(i: Int) = List.unfold(i)(x => if (x > 0) Some((x % 10, x / 10)) else None)
  def apply(i: Int, j: Int) = Seq.apply(i, j)
  def from2(xs: List[Int]) = Seq.from(xs)
  def fill2(i: Int, j: Int) = Seq.fill(i % 9)(j)
  def tabulate2(i: Int, j: Int) = Seq.tabulate(i % 9)(_ * j)
  def range3(i: Int, j: Int) = Seq.range(i % 9, j % 9)
  def from3(xs: List[Int]) = IndexedSeq.from(xs)
  def fill3(i: Int, j: Int) = IndexedSeq.fill(i % 9)(j)
  def tabulate3(i: Int, j: Int) = IndexedSeq.tabulate(i % 9)(_ * j)
  def range4(i: Int, j: Int) = IndexedSeq.range(i % 9, j % 9)
  def from4(xs: List[Int]) = Vector.from(xs)
  def fill4(i: Int, j: Int) = Vector.fill(i % 9)(j)
  def fill5(i: Int, j: Int, k: Int) = Vector.fill(i % 4, j % 4)(k)
  def tabulate4(i: Int, j: Int) = Vector.tabulate(i % 9)(_ * j)
  def tabulate5(i: Int, j: Int) = Vector.tabulate(i % 4, j % 4)(_ - _)
  def range5(i: Int, j: Int) = Vector.range(i % 9, j % 9)
  def from5(xs: List[Int]) = Array.from(xs)
  def fill6(i: Int, j: Int) = Array.fill(i % 9)(j)
  def fill7(i: Int, j: Int, k: Int) = Array.fill(i % 4, j % 4)(k).toList.map(_.toList)
  def tabulate6(i: Int, j: Int) = Array.tabulate(i % 9)(_ * j)
  def tabulate7(i: Int, j: Int) = Array.tabulate(i % 4, j % 4)(_ - _).toList.map(_.toList)
  def range6(i: Int, j: Int) = Array.range(i % 9, j % 9)
  def ofDim(i: Int) = Array.ofDim[Int](i % 9)
  def ofDim2(i: Int, j: Int) = Array.ofDim[Boolean](i % 4, j % 4).toList.map(_.toList)
  def newArray(i: Int) = new Array[Long](i % 9)

  def apply2(i: Int, j: Int) = Range.apply(i, j)
  def apply3(i: Int, j: Int, k: Int) = Range.apply(i, j, k)
  def inclusive(i: Int, j: Int) = Range.inclusive(i, j)
  def inclusive2(i: Int, j: Int, k: Int) = Range.inclusive(i, j, k)
  def until(i: Int, j: Int) = i.until(j)
  def to(i: Int, j: Int) = i.to(j)
  def until2(i: Int, j: Int, k: Int) = i.until(j, k)
  def to2(i: Int, j: Int, k: Int) = i.to(j, k)
  def stepped(i: Int, j: Int, k: Int) = i to j by k
  def downwards(i: Int, j: Int) = (i until j).reverse
  def until3(l: Long, m: Long) = l.until(m)
  def to3(l: Long, m: Long) = l.to(m)
  def until4(l: Long, m: Long, n: Long) = l.until(m, n)
  def to4(l: Long, m: Long, n: Long) = l.to(m, n)
  def until5(c: Char, d: Char) = c.until(d)
  def to5(c: Char, d: Char) = c.to(d)
  def until6(a: BigInt, b: BigInt) = a.until(b)
  def to6(a: BigInt, b: BigInt) = a.to(b)
}
