import scala.collection.mutable

// Mutable collections that have one name.
object Buffers {
  def listBuffer(i: Int, j: Int, k: Int, xs: List[Int], ys: List[Int]) = { val all = mutable.ListBuffer(i); all += j; all.addOne(k); all.append(1); all.prepend(2); all ++= xs; all.addAll(ys); all -= j; all.toList }
  def listBufferAt(xs: List[Int], i: Int, j: Int, k: Int) = { val all = mutable.ListBuffer.empty[Int]; all ++= xs; all.update(i, j); (all.remove(k), all.size, all.toList) }
  def listBufferCleared(i: Int) = { val all = mutable.ListBuffer(i); all.clear(); all.isEmpty }
  def arrayBuffer(i: Int, j: Int, k: Int, xs: List[Int], ys: List[Int]) = { val all = mutable.ArrayBuffer(i); all += j; all.addOne(k); all.append(1); all.prepend(2); all ++= xs; all.addAll(ys); all -= j; all.toList }
  def arrayBufferAt(xs: List[Int], i: Int, j: Int, k: Int) = { val all = mutable.ArrayBuffer.empty[Int]; all ++= xs; all.update(i, j); (all.remove(k), all.size, all.toList) }
  def arrayBufferCleared(i: Int) = { val all = mutable.ArrayBuffer(i); all.clear(); all.isEmpty }
  def built(i: Int, xs: List[Int]) = { val all = List.newBuilder[Int]; all += i; all ++= xs; all.result() }
  def vector(xs: List[Int], i: Int, j: Int, ys: List[Int]) = { val all = Vector.newBuilder[Int]; for (x <- xs) if (x > i) all += x; all.addOne(j); all ++= ys; all.result() }
  def array(xs: List[Int], i: Int, j: Int) = { val all = xs.toArray; all(i) = j; all(0) += 1; all }
  def grid(i: Int, j: Int, k: Int) = { val all = Array.ofDim[Int](2, 2); all(i)(j) = k; all.toList.map(_.toList) }

  def stack(xs: List[Int]) = { val all = mutable.Stack[Int](); xs.foreach(x => all.push(x)); (all.pop(), all.top, all.toList) }
  def queue(xs: List[Int], i: Int, j: Int) = { val all = mutable.Queue[Int](); all ++= xs; val first = all.dequeue(); all.enqueue(i); all += j; (first, all.toList) }
  def text(i: Int, s: String, c: Char, t: String) = { val all = new StringBuilder; all.append(i).append(s); all += c; all ++= t; (all.result(), all.toString, all.length) }

  def started(s: String, c: Char) = { val all = new StringBuilder(s); all += c; all.toString }
  def sized(i: Int, c: Char) = { val all = new StringBuilder(i % 9); all += c; all.toString }
  def hashSet(i: Int, xs: List[Int], j: Int, k: Int) = { val all = mutable.Set(i); all ++= xs; all += j; all -= k; (all.add(1), all.remove(0), all.contains(2), all(3), all.size, all.toSet) }
  def hashMap(i: Int, c: Char, j: Int, d: Char, k: Int) = { val all = mutable.Map(i -> c); all(j) = d; all += (1 -> c); all -= k; (all.put(0, d), all.remove(1), all.get(2), all.getOrElse(3, c), all.toMap) }
  def hashMapAt(i: Int, c: Char, j: Int, d: Char, k: Int) = { val all = mutable.HashMap.empty[Int, Char]; all.getOrElseUpdate(i, c); all.getOrElseUpdate(j, d); (all(k), all.size, all.contains(0)) }
}
