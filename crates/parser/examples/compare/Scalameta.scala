import java.nio.file.{Files, Paths}
import scala.meta._

/** Prints the facts that scalameta finds in each file named on the standard input. `main.rs` has the format. */
object Judge {
  def main(args: Array[String]): Unit = {
    val dialect = if (args(0) == "2") dialects.Scala213 else dialects.Scala3
    println("kinds def if match case try for while lambda apply infix select typeapply assign new tuple " +
      "extractor alternatives tuplepattern appliedtype functiontype literal")

    for (path <- scala.io.Source.stdin.getLines()) {
      println(s"file $path")
      scala.util.Try(dialect(Files.readString(Paths.get(path))).parse[Source].get).fold(_ => println("refused"), visit)
    }
  }

  def visit(tree: Tree): Unit = {
    def fact(kind: String, value: String = "", from: Tree = tree) =
      println(s"$kind ${from.pos.start} ${tree.pos.end} $value")

    tree match {
      case _: Mod.Annot | _: Term.Xml | _: Pat.Xml | _: Pat.Macro => return fact("skip")
      case _: Import | _: Export | _: Type.Singleton | _: Type.Select => return
      case own: Pkg => return visit(own.body)
      case own: Term.Interpolate => return own.args.foreach(visit)
      case own: Pat.Interpolate => return own.args.foreach(visit)
      case _: Term.Select if tree.parent.exists(isPatternOf(_, tree)) => return
      case _: Defn.RepeatedEnumCase => return fact("skip")
      case _: Defn | _: Decl | _: Ctor.Secondary | _: Pkg.Object => fact("def")
      case _: Init if tree.parent.exists(_.is[Ctor.Block]) => return fact("skip")
      case _: Term.If => fact("if")
      case _: Term.Match | _: Term.SelectMatch => fact("match")
      case own: Case => fact("case", from = own.pat)
      case _: Term.Try | _: Term.TryWithHandler => fact("try")
      case _: Term.For | _: Term.ForYield => fact("for")
      case _: Term.While | _: Term.Do => fact("while")
      case _: Term.FunctionTerm | _: Term.AnonymousFunction | _: Term.PolyFunction => fact("lambda")
      case _: Term.Apply => fact("apply")
      case _: Term.ApplyInfix => fact("infix")
      case _: Term.Select | _: Term.SelectPostfix | _: Term.ApplyUnary => fact("select")
      case _: Term.ApplyType => fact("typeapply")
      case _: Term.Assign => fact("assign")
      case _: Term.New | _: Term.NewAnonymous => fact("new")
      case _: Term.Tuple => fact("tuple")
      case _: Pat.Extract | _: Pat.ExtractInfix => fact("extractor")
      case _: Pat.Alternative if !tree.parent.exists(isBareAlternativeOf(_, tree)) => fact("alternatives")
      case _: Pat.Tuple => fact("tuplepattern")
      case _: Type.Apply | _: Type.ApplyInfix => fact("appliedtype")
      case _: Type.FunctionType => fact("functiontype")
      // Scalameta takes `+1`, `~1` and `!true` for literals, and loses the sign of `-0.0`.
      case _: Lit if tree.pos.text.matches("(?s)[+~!].*|-0[.0]*[fFdD]?") => fact("skip")
      case Lit.Int(value) => fact("literal", value.toString)
      case Lit.Long(value) => fact("literal", s"${value}L")
      case own: Lit.Float => fact("literal", s"${java.lang.Float.floatToIntBits(own.format.toFloat)}F")
      case own: Lit.Double => fact("literal", s"${java.lang.Double.doubleToLongBits(own.format.toDouble)}D")
      case Lit.Char(value) => fact("literal", s"'${value.toInt}")
      case Lit.String(value) => fact("literal", s"#${value.hashCode}")
      case _ =>
    }
    tree.children.foreach(visit)
  }

  def isPatternOf(parent: Tree, tree: Tree): Boolean = parent match {
    case own: Case => own.pat eq tree
    case _ => parent.is[Pat.ArgClause] || (parent.is[Pat] && !parent.is[Term])
  }

  /** Scalameta nests `a | b | c`, and Margay has one list. */
  def isBareAlternativeOf(parent: Tree, tree: Tree): Boolean =
    parent.is[Pat.Alternative] && !parent.pos.text.substring(0, tree.pos.start - parent.pos.start).trim.endsWith("(")
}
