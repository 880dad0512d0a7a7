package stainlesssetnonemptyown
import stainless.lang._
object T { extension (s: Set[Int]) def nonEmpty: Boolean = false
 def f: Boolean = Set(1).nonEmpty.ensuring(r => r) }
