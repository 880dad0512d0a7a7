"""Seeded programs whose meaning depends on the fine print of Scala.

Every definition that a name could mean gives a different number, so a wrong choice shows in the result. Not all of
the programs compile, and those that do not are left out of the comparison.
"""

from collections.abc import Callable
from random import Random

from . import implicits, layout, literals, names, overloads

FAMILIES: list[Callable[[Random, bool], str]] = [
    names.program,
    overloads.program,
    implicits.program,
    literals.program,
    layout.program,
]


def generate(seed: int, is_scala_3: bool) -> str:
    return "\n" + FAMILIES[seed % len(FAMILIES)](Random(seed), is_scala_3)
