package maxofthree
import stainless.math._
object T { def f: BigInt = max(BigInt(1), BigInt(2), BigInt(3)) }
