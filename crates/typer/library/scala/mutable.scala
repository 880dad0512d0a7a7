package scala.collection.mutable

import scala.members.Shown

// Each holds an immutable collection, and has those of its methods that give no new collection.
// A method marked `@chains` really returns its receiver.

final class ListBuffer[A] private (private var elements: List[A]) {
  def toList: List[A] = elements
  def result(): List[A] = elements
  def clear(): Unit = elements = Nil

  @chains def +=(elem: A): Unit = elements = elements :+ elem
  @chains def addOne(elem: A): Unit = this += elem
  @chains def append(elem: A): Unit = this += elem
  @chains def prepend(elem: A): Unit = elements = elem :: elements
  @chains def ++=(elems: List[A]): Unit = elements = elements ++ elems
  @chains def addAll(elems: List[A]): Unit = this ++= elems
  @chains def -=(elem: A): Unit = elements = elements.diff(List(elem))

  @raises("IndexOutOfBoundsException") def update(index: Int, elem: A): Unit = {
    require(0 <= index && index < elements.length)
    elements = elements.updated(index, elem)
  }

  @raises("IndexOutOfBoundsException") def remove(index: Int): A = {
    require(0 <= index && index < elements.length)
    val removed = elements(index)
    elements = elements.take(index) ++ elements.drop(index).tail
    removed
  }
}

object ListBuffer {
  def apply[A](elems: A*): ListBuffer[A] = new ListBuffer(elems.toList)
  def empty[A]: ListBuffer[A] = new ListBuffer[A](Nil)
}

final class ArrayBuffer[A] private (private var elements: List[A]) {
  def toList: List[A] = elements
  def clear(): Unit = elements = Nil

  @chains def +=(elem: A): Unit = elements = elements :+ elem
  @chains def addOne(elem: A): Unit = this += elem
  @chains def append(elem: A): Unit = this += elem
  @chains def prepend(elem: A): Unit = elements = elem :: elements
  @chains def ++=(elems: List[A]): Unit = elements = elements ++ elems
  @chains def addAll(elems: List[A]): Unit = this ++= elems
  @chains def -=(elem: A): Unit = elements = elements.diff(List(elem))

  @raises("IndexOutOfBoundsException") def update(index: Int, elem: A): Unit = {
    require(0 <= index && index < elements.length)
    elements = elements.updated(index, elem)
  }

  @raises("IndexOutOfBoundsException") def remove(index: Int): A = {
    require(0 <= index && index < elements.length)
    val removed = elements(index)
    elements = elements.take(index) ++ elements.drop(index).tail
    removed
  }
}

object ArrayBuffer {
  def apply[A](elems: A*): ArrayBuffer[A] = new ArrayBuffer(elems.toList)
  def empty[A]: ArrayBuffer[A] = new ArrayBuffer[A](Nil)
}

final class Stack[A] private (private var elements: List[A]) {
  def toList: List[A] = elements

  @chains def push(elem: A): Unit = elements = elem :: elements

  @raises("NoSuchElementException") def top: A = {
    require(elements.nonEmpty)
    elements.head
  }

  @raises("NoSuchElementException") def pop(): A = {
    require(elements.nonEmpty)
    val first = elements.head
    elements = elements.tail
    first
  }
}

object Stack {
  def apply[A](elems: A*): Stack[A] = new Stack(elems.toList)
  def empty[A]: Stack[A] = new Stack[A](Nil)
}

final class Queue[A] private (private var elements: List[A]) {
  def toList: List[A] = elements

  @chains def enqueue(elem: A): Unit = elements = elements :+ elem
  @chains def +=(elem: A): Unit = enqueue(elem)
  @chains def ++=(elems: List[A]): Unit = elements = elements ++ elems

  @raises("NoSuchElementException") def dequeue(): A = {
    require(elements.nonEmpty)
    val first = elements.head
    elements = elements.tail
    first
  }
}

object Queue {
  def apply[A](elems: A*): Queue[A] = new Queue(elems.toList)
  def empty[A]: Queue[A] = new Queue[A](Nil)
}

final class StringBuilder private (private var text: String) {
  def toList: List[Char] = text.toList
  def result(): String = text
  def clear(): Unit = text = ""
  override def toString(): String = text

  @chains def append[A](x: A)(using shown: Shown[A]): Unit = text = text + shown.text(x)
  @chains def +=(x: Char): Unit = text = text + x
  @chains def ++=(s: String): Unit = text = text + s
}

object StringBuilder {
  def empty: StringBuilder = new StringBuilder("")
  def apply(): StringBuilder = empty
  def apply(str: String): StringBuilder = new StringBuilder(str)

  @raises("NegativeArraySizeException") def apply(capacity: Int): StringBuilder = {
    require(capacity >= 0)
    empty
  }
}

/** Also `HashSet`. */
final class Set[A] private (private var elements: Predef.Set[A]) {
  def toSet: Predef.Set[A] = elements
  def toList: List[A] = elements.toList
  def size: Int = elements.size
  def isEmpty: Boolean = elements.isEmpty
  def nonEmpty: Boolean = elements.nonEmpty
  def contains(elem: A): Boolean = elements.contains(elem)
  def apply(elem: A): Boolean = elements.contains(elem)

  @chains def +=(elem: A): Unit = elements = elements + elem
  @chains def -=(elem: A): Unit = elements = elements - elem
  @chains def ++=(elems: List[A]): Unit = elements = elements ++ elems.toSet

  def add(elem: A): Boolean = {
    val isNew = !contains(elem)
    this += elem
    isNew
  }

  def remove(elem: A): Boolean = {
    val wasThere = contains(elem)
    this -= elem
    wasThere
  }
}

object Set {
  def apply[A](elems: A*): Set[A] = new Set(elems.toSet)
  def empty[A]: Set[A] = new Set(Predef.Set.empty[A])
}

/** Also `HashMap`. */
final class Map[K, V] private (private var entries: Predef.Map[K, V]) {
  def toMap: Predef.Map[K, V] = entries
  def toList: List[(K, V)] = entries.toList
  def size: Int = entries.size
  def isEmpty: Boolean = entries.isEmpty
  def nonEmpty: Boolean = entries.nonEmpty
  def contains(key: K): Boolean = entries.contains(key)
  def get(key: K): Option[V] = entries.get(key)
  def getOrElse(key: K, default: => V): V = entries.getOrElse(key, default)

  @raises("NoSuchElementException") def apply(key: K): V = {
    require(entries.contains(key))
    entries(key)
  }

  def update(key: K, value: V): Unit = entries = entries.updated(key, value)
  @chains def +=(entry: (K, V)): Unit = update(entry._1, entry._2)
  @chains def -=(key: K): Unit = entries = entries - key

  def put(key: K, value: V): Option[V] = {
    val old = get(key)
    update(key, value)
    old
  }

  def remove(key: K): Option[V] = {
    val old = get(key)
    this -= key
    old
  }

  def getOrElseUpdate(key: K, defaultValue: => V): V = {
    val value = getOrElse(key, defaultValue)
    update(key, value)
    value
  }
}

object Map {
  def apply[K, V](elems: (K, V)*): Map[K, V] = new Map(elems.toMap)
  def empty[K, V]: Map[K, V] = new Map(Predef.Map.empty[K, V])
}
