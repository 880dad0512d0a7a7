import java.nio.file.{Files, Paths}

import dotty.tools.dotc.ast.untpd.*
import dotty.tools.dotc.core.Contexts.{Context, ContextBase}
import dotty.tools.dotc.core.Flags
import dotty.tools.dotc.parsing.Parsers.Parser
import dotty.tools.dotc.reporting.StoreReporter
import dotty.tools.dotc.util.SourceFile

/** Prints the facts that Scala 3's parser finds in each file named on the standard input. `main.rs` has the format. */
object Judge:
  def main(args: Array[String]): Unit =
    println("kinds def if match case try for while lambda apply infix select typeapply assign extractor")
    val base = ContextBase().initialCtx.fresh
    base.setSetting(base.settings.usejavacp, true)
    base.initialize()(using base)

    for path <- scala.io.Source.stdin.getLines() do
      println(s"file $path")
      val source = SourceFile.virtual(path, Files.readString(Paths.get(path)))
      val reporter = StoreReporter(null)
      val plain = base.fresh.setReporter(reporter).setSource(source)
      given Context = plain.fresh.setCompilationUnit(dotty.tools.dotc.CompilationUnit(source, false)(using plain))
      val tree = scala.util.Try(Parser(source).parse())
      if tree.isFailure || reporter.hasErrors then println("refused") else visit(tree.get)

  def fact(kind: String, tree: Tree, from: Tree): Unit =
    if tree.span.exists then println(s"$kind ${from.span.start} ${tree.span.end}")

  def skip(tree: Tree): Unit = fact("skip", tree, tree)

  def isConstructorCall(tree: Tree): Boolean = tree match
    case Apply(callee, _) => isConstructorCall(callee)
    case Select(_, name) => name.toString == "<init>"
    case _ => false

  def visitPattern(any: Any)(using Context): Unit = any match
    case tree: (Quote | TypedSplice) => skip(tree)
    case Typed(inner, ty) => visitPattern(inner); skip(ty)
    case tree: Tree =>
      if tree.isInstanceOf[Apply | InfixOp] then fact("extractor", tree, tree)
      tree.productIterator.foreach(visitPattern)
    case list: List[?] => list.foreach(visitPattern)
    case _ =>

  def visit(any: Any)(using Context): Unit = any match
    case list: List[?] => list.foreach(visit)
    case tree: Tree if !tree.isEmpty => visitTree(tree)
    case _ =>

  def visitTree(tree: Tree)(using Context): Unit =
    def parts() = tree.productIterator.foreach(visit)
    def is(kind: String) = { fact(kind, tree, tree); parts() }
    tree match
      case own: MemberDef => own.mods.annotations.foreach(skip)
      case _ =>

    tree match
      case _: ImportOrExport =>
      case PackageDef(_, members) => visit(members)
      case own: MemberDef if own.mods.isEnumCase => skip(own)
      case own: PatDef if own.mods.isEnumCase => skip(own)
      case own: MemberDef if own.mods.is(Flags.Param) || own.mods.is(Flags.ParamAccessor) => parts()
      case own: Template => visit(own.self.tpt); visit(own.constr.paramss); visit(own.parentsOrDerived); visit(own.body)
      case PatDef(_, patterns, ty, value) => fact("def", tree, tree); visitPattern(patterns); visit(List(ty, value))
      case _: MemberDef | _: ExtMethods => is("def")
      case _ if tree.isType => skip(tree)
      case _: If => is("if")
      case Match(scrutinee, _) if !scrutinee.isEmpty => is("match")
      case CaseDef(pattern, guard, body) => fact("case", tree, pattern); visitPattern(pattern); visit(List(guard, body))
      case GenFrom(pattern, source, _) => visitPattern(pattern); visit(source)
      case GenAlias(pattern, value) => visitPattern(pattern); visit(value)
      case _: ParsedTry => is("try")
      case _: ForYield | _: ForDo => is("for")
      case _: WhileDo => is("while")
      case Function(params, body) =>
        fact("lambda", tree, tree)
        params.foreach(_.productIterator.foreach(visit))
        visit(body)
      case _: PolyFunction => is("lambda")
      case Annotated(inner, annotation) => skip(annotation); visit(inner)
      case _ if isConstructorCall(tree) => parts()
      case _: Apply => is("apply")
      case _: InfixOp => is("infix")
      case PostfixOp(inner, operator) if operator.name.toString == "_" => visit(inner)
      case _: Select | _: PrefixOp | _: PostfixOp => is("select")
      case _: TypeApply => is("typeapply")
      case NamedArg(name, value) if name.isTypeName => skip(value)
      case _: Assign | _: NamedArg => is("assign")
      case _ => parts()
