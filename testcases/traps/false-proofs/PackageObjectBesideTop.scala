package packageobjectbesidetop
package r { val a: Int = one; val c: Int = 5 }
package object r { def one: Int = 1; val d: Int = c }
object T { def f: Int = { val x = r.a; r.d }.ensuring(_ == 5) }
