"""Literals and operators of mixed numeric types, without brackets, where an expected type may change them."""

from random import Random

INTS: list[str] = ["n", "n", "0", "1", "-1", "7", "-7", "33", "2147483647", "-2147483648", "0x7fffffff", "0xFFFFFFFF"]
INTS += ["-0x1", "1_000", "0x80000000", "Int.MinValue", "- 2", "-n", "~n", "+n", "(-3).abs", "-3.abs", "- 3.abs"]
SMALL: list[str] = ["c", "b", "'a'", "'\\n'", "'\\''", "'\\u0041'", "'é'", "(127: Byte)", "n.toByte", "n.toChar", "-b"]
BIG: list[str] = ["big", "big", "BigInt(3)", 'BigInt("-12345678901234567890")', "BigInt(-2147483648)", "-big"]
STRINGS: list[str] = ['"a\\tb"', '"""a\\tb"""', '"\\u0041"', '""', '"""x""""', '"\\\\u"', 'raw"a\\n"', 's"$$"', '"😀"']
ARITHMETIC: list[str] = ["+", "+", "-", "*", "/", "%"]
BITWISE: list[str] = ["&", "|", "^", "<<", ">>", ">>>"]
FUNCTIONS = 8


def number(random: Random, depth: int, has_big: bool) -> str:
    if depth == 0:
        return random.choice(random.choice([INTS, INTS, BIG if has_big else SMALL]))

    def part() -> str:
        return number(random, random.randrange(depth), has_big)

    def operator() -> str:
        return random.choice(ARITHMETIC if has_big else ARITHMETIC + BITWISE)

    branch = f"(if (n > 0) {part()} else {part()})"
    return random.choice([
        f"{part()} {operator()} {part()}",
        f"{part()} {operator()} {part()} {operator()} {part()}",
        f"({part()} {operator()} {part()})",
        f"({branch}: {'BigInt' if has_big else 'Int'})",
        f"({part()}: {'BigInt' if has_big else 'Int'})",
        f"(({part()}) max ({part()}: {'BigInt' if has_big else 'Int'}))",
    ])


def function(random: Random) -> str:
    has_big = random.random() < 0.4
    ty = "BigInt" if has_big else "Int"
    first, second = number(random, random.randrange(3), has_big), number(random, random.randrange(2), has_big)
    pattern = random.choice(["0", "-1", "'a'", "0x1", "1 | 2", "97"])
    return random.choice([
        f": {ty} = {first}",
        f": BigInt = {{ val v = {first}; v }}",
        f" = if (n > 0) {first} else {second}",
        f" = n match {{ case 0 => {first}; case _ => {second} }}",
        f" = List({first}, {second})",
        f" = Some({first}).getOrElse({second})",
        f": List[{ty}] = List({first}, {second})",
        f": (BigInt, {ty}) = ({first}, {second})",
        f": Boolean = ({first}) {random.choice(['==', '!=', '<', '>='])} ({second})",
        f": Boolean = {random.choice('ncb')} match {{ case {pattern} => true; case _ => false }}",
        f": {ty} = {{ val v: {ty} = {first}; v }} ensuring (r => r + 1 > r)",
        f": BigInt = {{ {first} }} ensuring (r => r + 1 > r)",
        f": String = {random.choice(STRINGS)} + {random.choice([*STRINGS, 'n', 'c'])}",
    ])


def program(random: Random, _is_scala_3: bool) -> str:
    lines = [f"  def f{index}(n: Int, big: BigInt, c: Char, b: Byte){function(random)}\n" for index in range(FUNCTIONS)]
    return f"object Main {{\n{''.join(lines)}}}\n"
