"""Implicit values, conversions and extension methods, in competing scopes."""

from itertools import count
from random import Random

# Each may give an operator or a conversion another meaning.
CONVERSIONS: list[str] = [
    "implicit def grow(x: Int): BigInt = BigInt(x) + BigInt(100)",
    "implicit def int2bigInt(x: Int): BigInt = BigInt(x) + BigInt(200)",
    "implicit def toScale(x: Int): Scale = Scale(x + 1)",
    "implicit class Twice(x: Int) { def twice: Int = 2 * x; def abs: Int = 300 }",
    "implicit class Pair(x: Int) { def ->(y: Int): (Int, Int) = (y, x) }",
    "implicit class Sum(x: Int) { def +(y: BigInt): BigInt = BigInt(400) }",
    "implicit class Most(x: Int) { def max(y: Int): Int = 500 }",
]
EXTENSIONS: list[str] = [
    "extension (x: Int) def twice: Int = 3 * x",
    "extension (x: Int) def abs: Int = 600",
    "extension (x: Int) def +(y: BigInt): BigInt = BigInt(700)",
    "extension (x: BigInt) def max(y: BigInt): BigInt = BigInt(800)",
    "extension (x: Int) def +:(y: Scale): Int = x - y.by",
]
USES: list[str] = ["scaled(n)", "scaled(n)", "scaled(scaled(n))", "n.abs", "n max 2", "(n -> 1)._1", "wide(n)", "wide(3)"]
USES += ["(n + BigInt(1)).toInt", "(BigInt(n) + 1).toInt", "BigInt(n).max(1).toInt", "defaulted(n)", "implicitly[Scale].by"]


def program(random: Random, is_scala_3: bool) -> str:
    numbers = count(2)

    def value() -> str:
        name, number = random.choice(["s", "t"]), next(numbers)
        forms = [f"implicit {keyword} {name}: Scale = Scale({number})" for keyword in ("val", "def")]
        forms += [f"given {name}: Scale = Scale({number})", f"given Scale = Scale({number})"] * is_scala_3
        return random.choice(forms)

    def maybe(text: str, share: float) -> str:
        return text if random.random() < share else ""

    def function(number: int) -> str:
        keyword = random.choice(["implicit", "using"]) if is_scala_3 else "implicit"
        parameter = maybe(f"({keyword} {random.choice('stu')}: Scale)", 0.3)
        imports = ["import Lib._", "import Lib.s"] + ["import Lib.given"] * is_scala_3
        local = maybe(random.choice([value(), value(), "val s = 1", random.choice(imports)]) + "; ", 0.5)
        return f"def f{number}(n: Int){parameter}: Int = {{ {local}{random.choice(USES)} }}"

    changes = CONVERSIONS + EXTENSIONS * is_scala_3
    members = [maybe(value(), 0.4), maybe(random.choice(changes), 0.4), maybe("import Lib._", 0.2)]
    members += [function(number) for number in range(4)]
    return (
        f"import scala.language.implicitConversions\ncase class Scale(by: Int)\nobject Scale {{ {value()} }}\n"
        f"object Lib {{\n  implicit val s: Scale = Scale(50)\n  {maybe(random.choice(changes), 0.5)}\n}}\n"
        "object Main {\n"
        "  def scaled(x: Int)(implicit scale: Scale): Int = x * scale.by\n"
        "  def defaulted(x: Int)(implicit scale: Scale = Scale(-1)): Int = x + scale.by\n"
        "  def wide(x: BigInt): Int = x.toInt\n  "
        + "\n  ".join(members)
        + "\n}\n"
    )
