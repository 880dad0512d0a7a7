package stainlesssetsizeownpositive
import stainless.lang._
object T { extension (s: Set[Int]) def size: BigInt = -1
 def f: BigInt = Set(1).size.ensuring(_ >= 0) }
