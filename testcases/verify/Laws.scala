import leon.annotation._
import leon.collection._
import leon.lang._
import leon.proof._

/** Lemmas that take an induction, a discovered lemma, or a generalisation. */
object Laws {
  def flip[T](xs: List[T], done: List[T]): List[T] = xs match {
    case Nil() => done
    case Cons(x, rest) => flip(rest, x :: done)
  }

  def triangle(n: BigInt): BigInt = {
    require(n >= 0)
    if (n == 0) BigInt(0) else n + triangle(n - 1)
  }

  @induct
  def appendAssociates[T](xs: List[T], ys: List[T], zs: List[T]): Boolean = {
    (xs ++ ys) ++ zs == xs ++ (ys ++ zs)
  }.holds

  def fourInARow[T](xs: List[T]): Boolean = {
    ((xs ++ xs) ++ xs == xs ++ (xs ++ xs)) because appendAssociates(xs, xs, xs)
  }.holds

  def flipKeepsSize[T](xs: List[T], done: List[T]): Boolean = {
    flip(xs, done).size == xs.size + done.size
  }.holds

  def reverseTwice[T](xs: List[T]): Boolean = {
    xs.reverse.reverse == xs
  }.holds

  def takeThenDrop[T](xs: List[T], n: BigInt): Boolean = {
    flip(xs, xs).take(n) ++ flip(xs, xs).drop(n) == flip(xs, xs)
  }.holds

  def mapsFuse[A, B, C](xs: List[A], f: A => B, g: B => C): Boolean = {
    xs.map(f).map(g) == xs.map((x: A) => g(f(x)))
  }.holds

  def triangleGrows(n: BigInt): Boolean = {
    require(n >= 0)
    triangle(n) >= n
  }.holds
}
