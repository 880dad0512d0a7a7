"""Nested scopes, imports, inheritance and patterns that all bind the same few names."""

from itertools import count
from random import Random

NAMES: list[str] = ["a", "b", "K"]
DEEPEST = 3


class Names:
    def __init__(self, random: Random) -> None:
        self.random = random
        self.numbers = count(1)

    def definition(self, name: str, modifiers: list[str]) -> str:
        keyword = self.random.choice(["def", "def", "val", "lazy val"])
        return f"{self.random.choice(modifiers)}{keyword} {name}: Int = {next(self.numbers)}"

    def definitions(self, modifiers: list[str], share: float) -> list[str]:
        return [self.definition(name, modifiers) for name in NAMES if self.random.random() < share]

    def an_import(self) -> str:
        first, second = self.random.sample(NAMES, 2)
        selectors = ["_", "_", first, f"{{{first} => {second}}}", f"{{{first} => _, _}}", f"{{{first} => {second}, _}}"]
        return f"import {self.random.choice(['Lib', 'Other', 'Lib.Inner', 'Single'])}.{self.random.choice(selectors)}"

    def use(self, depth: int) -> str:
        name = self.random.choice(NAMES)
        if depth >= DEEPEST:
            return self.random.choice([name, f"{name} * 100 + {self.random.choice(NAMES)}"])

        inner, number = self.use(depth + 1), next(self.numbers)
        return self.random.choice([
            inner,
            f"{{ {self.an_import()}; {inner} }}",
            f"{{ {self.definition(name, [''])}; {inner} }}",
            f"{{ val r = {inner}; def {name}: Int = {number}; r }}",
            f"(({name}: Int) => {inner})({number})",
            f"(n match {{ case {name} => {inner}; case _ => {number} }})",
            f"(n match {{ case `{name}` => {number}; case _ => {inner} }})",
            f"{{ def go({name}: Int = {number}): Int = {inner}; go() + go({name} = n) }}",
            f"Some({number}).map({name.lower()} => {inner}).getOrElse({name})",
        ])

    def body(self, depth: int) -> str:
        lines = self.definitions(["", "", "private "], 0.25)
        lines += [self.an_import() for _ in range(self.random.randrange(2))]
        lines += [f"def f{next(self.numbers)}(n: Int): Int = {self.use(1)}" for _ in range(2)]
        if depth < DEEPEST:
            parent = self.random.choice(["", "", "", " extends Mixin"])
            lines.append(f"object Level{depth}{parent} {{\n{self.body(depth + 1)}\n}}")
        if self.random.random() < 0.3:
            field, parent = self.random.choice(NAMES), self.random.choice(["", " extends Parent"])
            lines.append(f"case class Box{depth}({field}: Int){parent} {{ def g(n: Int): Int = {self.use(2)} }}")
        self.random.shuffle(lines)
        return "\n".join(lines)


def program(random: Random, _is_scala_3: bool) -> str:
    names = Names(random)

    def members(share: float, *modifiers: str) -> str:
        return "; ".join(names.definitions(["", "", "", *modifiers], share))

    outermost = "import Base._\n" if random.random() < 0.7 else ""
    return (
        f"object Base {{ {members(1)} }}\n"
        f"object Lib {{ {members(1)}\n  object Inner {{ {members(0.9, 'private ', 'private[Lib] ')} }} }}\n"
        f"object Other {{ {members(1, 'private ')} }}\n"
        f"case object Single {{ {members(1)} }}\n"
        f"sealed abstract class Parent {{ {members(0.3, 'private ', 'protected ')} }}\n"
        f"trait Mixin {{ {members(0.3, 'private ', 'protected ')} }}\n"
        f"{outermost}object Main {{\n{'' if outermost else members(1)}\nobject Top {{\n{names.body(2)}\n}}\n}}\n"
    )
