package stainless.collection

import stainless.annotation.*
import stainless.lang.*

/** Lemmas about lists. A proof gets one by calling it. */
object ListSpecs {
  def leftUnitAppend[T](list: List[T]): Boolean = (Nil[T]() ++ list == list).holds

  def rightUnitAppend[T](list: List[T]): Boolean = (list ++ Nil[T]() == list).holds

  def appendAssoc[T](a: List[T], b: List[T], c: List[T]): Boolean =
    ((a.isEmpty || appendAssoc(a.tail, b, c)) && (a ++ b) ++ c == a ++ (b ++ c)).holds

  def snocIsAppend[T](list: List[T], last: T): Boolean =
    ((list.isEmpty || snocIsAppend(list.tail, last)) && (list :+ last) == list ++ Cons(last, Nil[T]())).holds

  def snocAfterAppend[T](a: List[T], b: List[T], last: T): Boolean =
    ((a.isEmpty || snocAfterAppend(a.tail, b, last)) && ((a ++ b) :+ last) == a ++ (b :+ last)).holds

  def snocLast[T](list: List[T], last: T): Boolean =
    ((list.isEmpty || snocLast(list.tail, last)) && (list :+ last).last == last).holds

  def snocReverse[T](list: List[T], last: T): Boolean =
    ((list.isEmpty || snocReverse(list.tail, last)) && (list :+ last).reverse == Cons(last, list.reverse)).holds

  def reverseReverse[T](list: List[T]): Boolean = {
    (list.isEmpty || (reverseReverse(list.tail) && snocReverse(list.tail.reverse, list.head))) &&
    list.reverse.reverse == list
  }.holds

  def reverseAppend[T](a: List[T], b: List[T]): Boolean = {
    (a.isEmpty || (reverseAppend(a.tail, b) && snocAfterAppend(b.reverse, a.tail.reverse, a.head))) &&
    (a ++ b).reverse == b.reverse ++ a.reverse
  }.holds

  def appendIndex[T](a: List[T], b: List[T], at: BigInt): Boolean = {
    require(0 <= at && at < a.size + b.size)
    (a.isEmpty || at == 0 || appendIndex(a.tail, b, at - 1)) &&
    (a ++ b)(at) == (if (at < a.size) a(at) else b(at - a.size))
  }.holds

  def appendUpdate[T](a: List[T], b: List[T], at: BigInt, element: T): Boolean = {
    require(0 <= at && at < a.size + b.size)
    (a.isEmpty || at == 0 || appendUpdate(a.tail, b, at - 1, element)) &&
    (a ++ b).updated(at, element) ==
      (if (at < a.size) a.updated(at, element) ++ b else a ++ b.updated(at - a.size, element))
  }.holds

  def appendTakeDrop[T](a: List[T], b: List[T], count: BigInt): Boolean = {
    (a.isEmpty || count <= 0 || appendTakeDrop(a.tail, b, count - 1)) &&
    (a ++ b).take(count) == (if (count < a.size) a.take(count) else a ++ b.take(count - a.size)) &&
    (a ++ b).drop(count) == (if (count < a.size) a.drop(count) ++ b else b.drop(count - a.size))
  }.holds

  def appendInsert[T](a: List[T], b: List[T], at: BigInt, element: T): Boolean = {
    require(0 <= at && at <= a.size + b.size)
    (a.isEmpty || at == 0 || appendInsert(a.tail, b, at - 1, element)) &&
    (a ++ b).insertAt(at, element) ==
      (if (at < a.size) a.insertAt(at, element) ++ b else a ++ b.insertAt(at - a.size, element))
  }.holds

  def appendContent[T](a: List[T], b: List[T]): Boolean = ((a ++ b).content == a.content ++ b.content).holds

  def consIndex[T](first: T, rest: List[T], at: BigInt): Boolean = {
    require(0 <= at && at <= rest.size)
    (first :: rest)(at) == (if (at == 0) first else rest(at - 1))
  }.holds

  def snocIndex[T](list: List[T], last: T, at: BigInt): Boolean = {
    require(0 <= at && at <= list.size)
    (at == 0 || snocIndex(list.tail, last, at - 1)) &&
    (list :+ last)(at) == (if (at < list.size) list(at) else last)
  }.holds

  def reverseIndex[T](list: List[T], at: BigInt): Boolean = {
    require(0 <= at && at < list.size)
    (at == list.tail.size || reverseIndex(list.tail, at)) &&
    snocIndex(list.tail.reverse, list.head, at) &&
    list.reverse(at) == list(list.size - 1 - at)
  }.holds

  def headReverseLast[T](list: List[T]): Boolean = {
    require(list.nonEmpty)
    snocLast(list.tail.reverse, list.head) && list.reverse.last == list.head
  }.holds

  def applyForAll[T](list: List[T], at: BigInt, test: T => Boolean): Boolean = {
    require(0 <= at && at < list.size && list.forall(test))
    (at == 0 || applyForAll(list.tail, at - 1, test)) && test(list(at))
  }.holds

  def snocFoldRight[T, R](list: List[T], last: T, end: R, step: (T, R) => R): Boolean = {
    (list.isEmpty || snocFoldRight(list.tail, last, end, step)) &&
    (list :+ last).foldRight(end)(step) == list.foldRight(step(last, end))(step)
  }.holds

  /** A fold from the left is a fold of the reversed list from the right. */
  def folds[T, R](list: List[T], start: R, step: (R, T) => R): Boolean = {
    val flipped = (element: T, done: R) => step(done, element)
    (list.isEmpty || (
      folds(list.tail, step(start, list.head), step) && snocFoldRight(list.tail.reverse, list.head, start, flipped)
    )) &&
    list.foldLeft(start)(step) == list.reverse.foldRight(start)(flipped)
  }.holds

  def scanVsFoldLeft[T, R](list: List[T], start: R, step: (R, T) => R): Boolean = {
    (list.isEmpty || scanVsFoldLeft(list.tail, step(start, list.head), step)) &&
    list.scanLeft(start)(step).last == list.foldLeft(start)(step)
  }.holds

  def scanVsFoldRight[T, R](list: List[T], end: R, step: (T, R) => R): Boolean = {
    (list.isEmpty || scanVsFoldRight(list.tail, end, step)) &&
    list.scanRight(end)(step).head == list.foldRight(end)(step)
  }.holds

  def flattenPreservesContent[T](lists: List[List[T]]): Boolean = {
    (lists.isEmpty || flattenPreservesContent(lists.tail)) &&
    ListOps.flatten(lists).content == lists.foldRight(Set.empty[T])((list, all) => list.content ++ all)
  }.holds

  def isnocIndex[T](list: List[T], last: T, at: Int): Boolean = {
    require(list.isize < Int.MaxValue && 0 <= at && at <= list.isize)
    snocIsize(list, last) &&
    (at == 0 || isnocIndex(list.tail, last, at - 1)) &&
    (list :+ last).iapply(at) == (if (at < list.isize) list.iapply(at) else last)
  }.holds

  private def snocIsize[T](list: List[T], last: T): Boolean =
    ((list.isEmpty || snocIsize(list.tail, last)) && (list :+ last).isize == (last :: list).isize).holds

  // Joined lists

  @opaque
  def appendContains[T](a: List[T], b: List[T], element: T): Unit = {
    ()
  }.ensuring(_ => (a ++ b).contains(element) == (a.contains(element) || b.contains(element)))

  @opaque
  def appendForall[T](a: List[T], b: List[T], test: T => Boolean): Unit = {
    if (a.nonEmpty) appendForall(a.tail, b, test)
  }.ensuring(_ => (a ++ b).forall(test) == (a.forall(test) && b.forall(test)))

  @opaque
  def appendExists[T](a: List[T], b: List[T], test: T => Boolean): Unit = {
    if (a.nonEmpty) appendExists(a.tail, b, test)
  }.ensuring(_ => (a ++ b).exists(test) == (a.exists(test) || b.exists(test)))

  @opaque
  def listAppendValidProp[T](back: List[T], front: List[T], test: T => Boolean): Unit = {
    require(back.forall(test) && front.forall(test))
    appendForall(front, back, test)
  }.ensuring(_ => (front ++ back).forall(test))

  @opaque
  def mapAppend[T, R](a: List[T], b: List[T], change: T => R): Unit = {
    if (a.nonEmpty) mapAppend(a.tail, b, change)
  }.ensuring(_ => (a ++ b).map(change) == a.map(change) ++ b.map(change))

  @opaque
  def filterAppend[T](a: List[T], b: List[T], test: T => Boolean): Unit = {
    if (a.nonEmpty) filterAppend(a.tail, b, test)
  }.ensuring(_ => (a ++ b).filter(test) == a.filter(test) ++ b.filter(test))

  // `forall` and `exists`

  @opaque
  def forallContained[T](list: List[T], test: T => Boolean, element: T): Unit = {
    require(list.forall(test) && list.contains(element))
    if (list.head != element) forallContained(list.tail, test, element)
  }.ensuring(_ => test(element))

  @opaque
  def containsThenExists[T](list: List[T], element: T, test: T => Boolean): Unit = {
    require(list.contains(element) && test(element))
    if (list.head != element) containsThenExists(list.tail, element, test)
  }.ensuring(_ => list.exists(test))

  /** The first element that passes `test`. */
  def existsGetWitness[T](list: List[T], test: T => Boolean): T = {
    require(list.exists(test))
    if (test(list.head)) list.head else existsGetWitness(list.tail, test)
  }.ensuring(found => test(found) && list.contains(found))

  @opaque
  def notForallThenExistsNot[T](list: List[T], test: T => Boolean): Unit = {
    require(!list.forall(test))
    if (test(list.head)) notForallThenExistsNot(list.tail, test)
  }.ensuring(_ => list.exists(element => !test(element)))

  @opaque
  def forallThenNotExistsNot[T](list: List[T], test: T => Boolean): Unit = {
    require(list.forall(test))
    if (list.nonEmpty) forallThenNotExistsNot(list.tail, test)
  }.ensuring(_ => !list.exists(element => !test(element)))

  @opaque
  def contentSubsetPreservesForall[T](whole: List[T], part: List[T], test: T => Boolean): Unit = {
    require(whole.forall(test) && part.content.subsetOf(whole.content))
    if (part.nonEmpty) {
      forallContained(whole, test, part.head)
      contentSubsetPreservesForall(whole, part.tail, test)
    }
  }.ensuring(_ => part.forall(test))

  @opaque
  def listFilterValidProp[T](list: List[T], test: T => Boolean, keep: T => Boolean): Unit = {
    require(list.forall(test))
    contentSubsetPreservesForall(list, list.filter(keep), test)
  }.ensuring(_ => list.filter(keep).forall(test))

  @opaque
  def mapPred[T, R](list: List[T], change: T => R, test: R => Boolean): Unit = {
    require(list.forall(element => test(change(element))))
    if (list.nonEmpty) mapPred(list.tail, change, test)
  }.ensuring(_ => list.map(change).forall(test))

  @opaque
  def filterMapNotIn[K, V](entries: List[(K, V)], key: K): Unit = {
    if (entries.nonEmpty) filterMapNotIn(entries.tail, key)
  }.ensuring(_ => !entries.filter(_._1 != key).map(_._1).contains(key))

  // The elements of one list in another

  @opaque
  def subsetContains[T](part: List[T], whole: List[T]): Unit = {
    require(part.content.subsetOf(whole.content))
    if (part.nonEmpty) subsetContains(part.tail, whole)
  }.ensuring(_ => part.forall(whole.contains))

  @opaque
  def forallContainsSubset[T](part: List[T], whole: List[T]): Unit = {
    require(part.forall(whole.contains))
    if (part.nonEmpty) forallContainsSubset(part.tail, whole)
  }.ensuring(_ => part.content.subsetOf(whole.content))

  @opaque
  def subsetRefl[T](list: List[T]): Unit = {
    subsetContains(list, list)
  }.ensuring(_ => list.forall(list.contains))

  @opaque
  def subsetContained[T](part: List[T], whole: List[T], element: T): Unit = {
    require(part.forall(whole.contains) && part.contains(element))
    forallContainsSubset(part, whole)
  }.ensuring(_ => whole.contains(element))

  @opaque
  def containedTail[T](part: List[T], whole: List[T]): Unit = {
    require(whole.nonEmpty && part.forall(whole.tail.contains))
    if (part.nonEmpty) containedTail(part.tail, whole)
  }.ensuring(_ => part.forall(whole.contains))

  @opaque
  def forallContainsDropHead[T](part: List[T], whole: List[T], first: T): Unit = {
    require(whole.nonEmpty && whole.head == first && !part.contains(first) && part.forall(whole.contains))
    if (part.nonEmpty) forallContainsDropHead(part.tail, whole, first)
  }.ensuring(_ => part.forall(element => whole.tail.contains(element)))

  // Duplicates and removal

  def noDuplicate[T](list: List[T]): Boolean = ListOps.noDuplicate(list)

  @opaque
  def removeContainedDecreasesSize[T](list: List[T], element: T): Unit = {
    require(list.contains(element))
    if (list.head != element) removeContainedDecreasesSize(list.tail, element)
  }.ensuring(_ => (list - element).size < list.size)

  @opaque
  def removeNotContainedIdentity[T](list: List[T], element: T): Unit = {
    require(noDuplicate(list) && !list.contains(element))
    if (list.nonEmpty) removeNotContainedIdentity(list.tail, element)
  }.ensuring(_ => list - element == list)

  @opaque
  def noDuplicateRemoveHeadTail[T](list: List[T], element: T): Unit = {
    require(noDuplicate(list) && list.contains(element) && list.head == element)
    removeNotContainedIdentity(list.tail, element)
  }.ensuring(_ => list - element == list.tail)

  @opaque
  def removeNoDuplicateDecreasesSizeByOne[T](list: List[T], element: T): Unit = {
    require(noDuplicate(list) && list.contains(element))
    if (list.head == element) noDuplicateRemoveHeadTail(list, element)
    else removeNoDuplicateDecreasesSizeByOne(list.tail, element)
  }.ensuring(_ => (list - element).size == list.size - 1)

  @opaque
  def removePreservesForall[T](list: List[T], element: T, test: T => Boolean): Unit = {
    require(noDuplicate(list) && list.forall(test))
    contentSubsetPreservesForall(list, list - element, test)
  }.ensuring(_ => (list - element).forall(test))

  @opaque
  def removePreservesNoDuplicate[T](list: List[T], element: T): Unit = {
    require(noDuplicate(list))
    if (list.nonEmpty) removePreservesNoDuplicate(list.tail, element)
  }.ensuring(_ => noDuplicate(list - element))

  @opaque
  def noDuplicateSubsetSizeBound[T](whole: List[T], part: List[T]): Unit = {
    require(part.forall(whole.contains) && noDuplicate(part))
    if (part.nonEmpty) {
      val others = whole - part.head
      removeContainedDecreasesSize(whole, part.head)
      forallContainsSubset(part.tail, whole)
      subsetContains(part.tail, others)
      noDuplicateSubsetSizeBound(others, part.tail)
    }
  }.ensuring(_ => part.size <= whole.size)

  // Subsequences

  /** Whether leaving out elements of `whole` can give `part`. */
  def subseq[T](part: List[T], whole: List[T]): Boolean =
    if (part.isEmpty || whole.isEmpty) part.isEmpty
    else (part.head == whole.head && subseq(part.tail, whole.tail)) || subseq(part, whole.tail)

  /** What the tail of `whole` has to supply. It spares each proof below a split into cases. */
  private def remainder[T](part: List[T], whole: List[T]): List[T] = {
    require(whole.nonEmpty && subseq(part, whole))
    if (subseq(part, whole.tail)) part else part.tail
  }.ensuring(rest => subseq(rest, whole.tail) && (rest == part || part == whole.head :: rest))

  @opaque
  def subseqRefl[T](list: List[T]): Unit = {
    if (list.nonEmpty) subseqRefl(list.tail)
  }.ensuring(_ => subseq(list, list))

  @opaque
  def subseqOfCons[T](list: List[T], first: T): Unit = {
    subseqRefl(list)
  }.ensuring(_ => subseq(list, first :: list))

  @opaque
  def subseqTail[T](part: List[T], whole: List[T]): Unit = {
    require(part.nonEmpty && subseq(part, whole))
    if (subseq(part, whole.tail)) subseqTail(part, whole.tail)
  }.ensuring(_ => subseq(part.tail, whole))

  @opaque
  private def subseqContent[T](part: List[T], whole: List[T]): Unit = {
    require(subseq(part, whole))
    if (whole.nonEmpty) subseqContent(remainder(part, whole), whole.tail)
  }.ensuring(_ => part.content.subsetOf(whole.content))

  @opaque
  def subseqContains[T](part: List[T], whole: List[T], element: T): Unit = {
    require(subseq(part, whole) && part.contains(element))
    subseqContent(part, whole)
  }.ensuring(_ => whole.contains(element))

  @opaque
  def subseqNotContains[T](part: List[T], whole: List[T], element: T): Unit = {
    require(subseq(part, whole) && !whole.contains(element))
    subseqContent(part, whole)
  }.ensuring(_ => !part.contains(element))

  @opaque
  def subseqTransitive[T](a: List[T], b: List[T], c: List[T]): Unit = {
    require(subseq(a, b) && subseq(b, c))
    if (a.nonEmpty) {
      if (subseq(b, c.tail)) subseqTransitive(a, b, c.tail)
      else subseqTransitive(remainder(a, b), b.tail, c.tail)
    }
  }.ensuring(_ => subseq(a, c))

  @opaque
  def noDuplicateSubseq[T](part: List[T], whole: List[T]): Unit = {
    require(subseq(part, whole) && noDuplicate(whole))
    if (whole.nonEmpty) {
      subseqContent(remainder(part, whole), whole.tail)
      noDuplicateSubseq(remainder(part, whole), whole.tail)
    }
  }.ensuring(_ => noDuplicate(part))

  @opaque
  def mapSubseq[T, R](part: List[T], whole: List[T], change: T => R): Unit = {
    require(subseq(part, whole))
    if (whole.nonEmpty) mapSubseq(remainder(part, whole), whole.tail, change)
  }.ensuring(_ => subseq(part.map(change), whole.map(change)))

  @opaque
  def filterSubseq[T](list: List[T], keep: T => Boolean): Unit = {
    if (list.nonEmpty) filterSubseq(list.tail, keep)
  }.ensuring(_ => subseq(list.filter(keep), list))

  @opaque
  def noDuplicateMapFilter[T, R](list: List[T], keep: T => Boolean, change: T => R): Unit = {
    require(noDuplicate(list.map(change)))
    val kept = list.filter(keep)
    filterSubseq(list, keep)
    mapSubseq(kept, list, change)
    noDuplicateSubseq(kept.map(change), list.map(change))
  }.ensuring(_ => noDuplicate(list.filter(keep).map(change)))

  @opaque
  def appendFirstSubseq[T](a: List[T], b: List[T]): Unit = {
    if (a.nonEmpty) appendFirstSubseq(a.tail, b)
  }.ensuring(_ => subseq(a, a ++ b))

  @opaque
  def appendSecondSubseq[T](a: List[T], b: List[T]): Unit = {
    if (a.isEmpty) subseqRefl(b) else appendSecondSubseq(a.tail, b)
  }.ensuring(_ => subseq(b, a ++ b))

  @opaque
  def dropSubseq[T](list: List[T], count: BigInt): Unit = {
    if (list.isEmpty || count <= 0) subseqRefl(list) else dropSubseq(list.tail, count - 1)
  }.ensuring(_ => subseq(list.drop(count), list))

  @opaque
  def sliceSubseq[T](list: List[T], from: BigInt, to: BigInt): Unit = {
    require(0 <= from && from <= to && to <= list.size)
    if (to > 0) sliceSubseq(list.tail, if (from > 0) from - 1 else from, to - 1)
  }.ensuring(_ => subseq(list.slice(from, to), list))

  // Prefixes, suffixes and stretches

  def isPrefix[T](prefix: List[T], list: List[T]): Boolean = {
    prefix.isEmpty || (list.nonEmpty && prefix.head == list.head && isPrefix(prefix.tail, list.tail))
  }.ensuring(found => !found || prefix.size <= list.size)

  def isSuffix[T](suffix: List[T], list: List[T]): Boolean = {
    list.drop(list.size - suffix.size) == suffix
  }.ensuring(found => !found || suffix.size <= list.size)

  /** What follows `prefix` in `list`. */
  def getSuffix[T](list: List[T], prefix: List[T]): List[T] = {
    require(isPrefix(prefix, list))
    if (prefix.isEmpty) list else getSuffix(list.tail, prefix.tail)
  }.ensuring(suffix => prefix ++ suffix == list)

  def consecutiveSubseqAtHead[T](part: List[T], whole: List[T]): Boolean = isPrefix(part, whole)

  /** Whether `part` occurs in `whole` without gaps. */
  def consecutiveSubseq[T](part: List[T], whole: List[T]): Boolean =
    consecutiveSubseqAtHead(part, whole) || (whole.nonEmpty && consecutiveSubseq(part, whole.tail))
}
