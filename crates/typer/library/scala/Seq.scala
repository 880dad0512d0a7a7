package scala

// The other sequences. All are held as lists, and have the methods of `List`.

@intrinsic("IterableOnce") sealed abstract class IterableOnce[+A]
@intrinsic("Iterable") sealed abstract class Iterable[+A] extends IterableOnce[A]
@intrinsic("Seq") sealed abstract class Seq[+A] extends Iterable[A]
@intrinsic("IndexedSeq") sealed abstract class IndexedSeq[+A] extends Seq[A]
@intrinsic("Vector") sealed abstract class Vector[+A] extends IndexedSeq[A]
@intrinsic("Iterator") sealed abstract class Iterator[+A] extends IterableOnce[A]
@intrinsic("Array") sealed abstract class Array[+A] extends IterableOnce[A]

type Range = members.NumericRange[Int]

package members {
  @intrinsic("Range") sealed abstract class NumericRange[+A] extends IndexedSeq[A]

  /** Also a `LazyList` that is made of a finite sequence. */
  @intrinsic("View") sealed abstract class View[+A] extends Iterable[A]
}
