"""Overloads that compete through subtyping, numeric widening, conversions, defaults, generics and tuples."""

from random import Random

# Each type of parameter, with arguments that it accepts.
TYPES: dict[str, list[str]] = {
    "Int": ["1", "n", "'a'", "small", "n + small"],
    "BigInt": ["1", "n", "big", "BigInt(2)", "n + big"],
    "Byte": ["small", "3"],
    "Char": ["'a'", "98"],
    "Long": ["1", "n", "'a'"],
    "Any": ["1", "Dot", "true", "big"],
    "Boolean": ["true", "n > 0"],
    "=> Int": ["1", "n"],
    "T": ["1", "Dot", "big", "(1, 2)"],
    "Shape": ["Dot", "Line(n)", "shape", "(Line(1): Shape)", "if (n > 0) Dot else Line(n)"],
    "Line": ["Line(n)", "shape match { case l @ Line(_) => l; case _ => Line(0) }"],
    "Option[Int]": ["None", "Some(n)"],
    "(Int, Int)": ["(1, n)", "1, 2"],
    "Int => Int": ["x => x", "(x: Int) => x + 1", "_ + 1", "twice"],
    "Int*": ["1", "1, 2"],
}
SECOND_PARAMETERS: list[str] = ["", "", "", "", ", y: Int", ", y: BigInt", ", y: Int = 7", ")(y: Int", ")(implicit y: Int"]


def overloaded(random: Random, name: str) -> tuple[list[str], list[str]]:
    """The definitions of one name, and calls that fit at least one."""
    definitions: list[str] = []
    calls: list[str] = []
    seconds = random.sample(SECOND_PARAMETERS, 3)
    for number, ty in enumerate(random.sample(list(TYPES), random.randint(2, 3))):
        second = "" if ty == "Int*" else seconds[number]
        definitions.append(f"def {name}{'[T]' if ty == 'T' else ''}(x: {ty}{second}): Int = {number}")
        rest = {"": "", ", y: Int = 7": random.choice(["", ", 2", ", y = 2"])}.get(second, f"{second[:2]}2")
        calls.append(f"{name}({random.choice(TYPES[ty])}{'' if 'implicit' in second else rest})")
    return definitions, calls


def program(random: Random, _is_scala_3: bool) -> str:
    lines: list[str] = []
    for name in ("f", "g"):
        definitions, calls = overloaded(random, name)
        if random.random() < 0.3:
            lines.append(f"sealed abstract class Above{name} {{ {definitions[0]} }}")
            lines.append(f"case class Below{name}() extends Above{name} {{ {'; '.join(definitions[1:])} }}")
            calls = [f"Below{name}().{call}" for call in calls]
        else:
            lines += definitions
        for number, call in enumerate(calls):
            lines.append(f"def {name}{number}(n: Int, big: BigInt, small: Byte, shape: Shape): Int = {call}")

    return (
        "sealed trait Shape\ncase object Dot extends Shape\ncase class Line(length: Int) extends Shape\n"
        "object Main {\n  implicit val given0: Int = 5\n  def twice(x: Int): Int = 2 * x\n  "
        + "\n  ".join(lines)
        + "\n}\n"
    )
