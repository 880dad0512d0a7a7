object Lib { private val a: Int = 7; def k: Int = 0 }
object Base { def k: Int = 1 }
import Base.*
object T { def f: Int = { import Lib.{a as k, *}; 10 / k } }
