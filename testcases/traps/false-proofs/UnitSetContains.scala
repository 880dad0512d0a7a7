object T { def f: Boolean = { Set(()).contains(1) }.ensuring(r => r == true) }
