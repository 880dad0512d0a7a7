import java.nio.file.{Files, Paths}
import scala.reflect.internal.util.BatchSourceFile
import scala.tools.nsc.reporters.StoreReporter
import scala.tools.nsc.{Global, Settings}

/** Prints the facts that Scala 2's parser finds in each file named on the standard input. `main.rs` has the format.
  *
  * That parser also expands loops and patterns, so only the trees that start with their own keyword count.
  */
object Judge {
  val settings = new Settings
  settings.usejavacp.value = true
  val reporter = new StoreReporter(settings)
  val global = new Global(settings, reporter)
  import global._

  def main(args: Array[String]): Unit = {
    println("kinds if try method")
    new Run

    for (path <- scala.io.Source.stdin.getLines()) {
      println(s"file $path")
      Judge.reporter.reset()
      val text = Files.readString(Paths.get(path))
      val tree = scala.util.Try(newUnitParser(new CompilationUnit(new BatchSourceFile(path, text))).parse())
      if (tree.isFailure || Judge.reporter.hasErrors) println("refused") else tree.get.foreach(visit(_, text))
    }
  }

  def visit(tree: Tree, text: String): Unit = if (tree.pos.isOpaqueRange) {
    def fact(kind: String, start: Int) = println(s"$kind $start ${tree.pos.end}")
    tree match {
      case _: If if text.startsWith("if", tree.pos.start) => fact("if", tree.pos.start)
      case _: Try => fact("try", tree.pos.start)
      case own: DefDef if !nme.isConstructorName(own.name) => fact("method", tree.pos.point)
      case _ =>
    }
  }
}
