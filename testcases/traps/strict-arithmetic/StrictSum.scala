package strictsum
object T { def f: Int = List(Int.MaxValue, 1).sum }
