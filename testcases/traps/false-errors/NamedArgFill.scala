package namedargfill
import stainless.lang._
import stainless.collection._
object T { def f: BigInt = List.fill(n = BigInt(2))(x = 1).size }
