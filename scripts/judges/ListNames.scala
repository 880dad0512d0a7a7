import dotty.tools.dotc.{Compiler, Driver}
import dotty.tools.dotc.core.Contexts.Context
import dotty.tools.dotc.core.Flags
import dotty.tools.dotc.core.Symbols.*
import scala.collection.mutable
import scala.util.Try

/** Prints the members of the standard packages, objects and classes, as the compiler sees them. */
object ListNames extends Driver {
  /** Every class and object in these is listed. */
  val wholePackages: List[String] = List("scala", "scala.math", "scala.util", "scala.util.control")

  /** Only the names in these are listed. */
  val otherPackages: List[String] = List(
    "scala.annotation", "scala.collection", "scala.collection.concurrent", "scala.collection.immutable",
    "scala.collection.mutable", "scala.concurrent", "scala.io", "scala.sys", "scala.util.matching",
    "java.awt", "java.io", "java.lang", "java.math", "java.time", "java.util"
  )

  val otherClasses: List[String] =
    List("List", "::", "Set", "Map", "WrappedString").map("scala.collection.immutable." + _) ++
      List("Int", "Byte", "Char", "Boolean").map("scala.runtime.Rich" + _) ++
      List("String", "Integer", "Math", "Exception", "RuntimeException", "Comparable").map("java.lang." + _) ++
      List("scala.collection.StringOps", "scala.collection.Iterable", "scala.reflect.Enum", "scala.deriving.Mirror.Product")

  def path(symbol: Symbol)(using Context): String = symbol.fullName.toString.replace("$", "")

  /** The instances of a class are told from its companion by a `#`. */
  def key(symbol: Symbol)(using Context): String = path(symbol) + (if symbol.is(Flags.ModuleClass) then "" else "#")

  def members(owner: Symbol)(using Context): List[Symbol] = {
    // The members of a package are not completed: some need libraries that are not at hand.
    val own = owner.info.decls.toList.filter(member => owner.is(Flags.Package) || !member.is(Flags.Private))
    val ofPackageObjects = own.filter(member => member.isClass && member.name.toString.endsWith("package$"))
    own ++ ofPackageObjects.flatMap(_.asClass.baseClasses.takeWhile(_ != defn.ObjectClass)).flatMap(members)
  }

  def line(owner: Symbol)(using Context): String = {
    val isPlain = (name: String) => !name.exists("$ ".contains) && !Set("<init>", "package")(name)
    val (types, terms) = members(owner).partition(_.isType)
    val names = (symbols: List[Symbol]) => symbols.map(_.name.toString).filter(isPlain).distinct.sorted.mkString(" ")
    List(key(owner), parents(owner).map(key).mkString(" "), names(terms), names(types)).mkString("\t")
  }

  def parents(owner: Symbol)(using Context): List[Symbol] =
    if owner.is(Flags.Package) then Nil else owner.asClass.info.parents.map(_.classSymbol).filter(_.exists).distinct

  override def main(arguments: Array[String]): Unit = {
    val root: Context = setup(Array("-usejavacp", "None.scala"), initCtx.fresh).get._2
    given Context = new Compiler().newRun(using root).runContext

    val packages = (wholePackages ++ otherPackages).map(requiredPackage(_).moduleClass)
    val isWanted = (symbol: Symbol) =>
      symbol.isClass && !symbol.name.toString.matches(""".*(\$.+|package\$?|[a-z]([4-9]|\d\d)\$?)""") &&
        Try(symbol.info.exists && !symbol.isAbsent() && !symbol.is(Flags.Package)).getOrElse(false)
    val classes = wholePackages.flatMap(requiredPackage(_).moduleClass.info.decls.toList).filter(isWanted) ++
      otherClasses.map(requiredClass(_)).flatMap(named => List(named, named.companionModule.moduleClass)).filter(_.exists)

    val reached = mutable.LinkedHashSet.empty[Symbol]
    def reach(symbol: Symbol): Unit = if reached.add(symbol) then parents(symbol).foreach(reach)
    (packages ++ classes).foreach(reach)
    reached.toList.map(line).sorted.foreach(println)
  }
}
