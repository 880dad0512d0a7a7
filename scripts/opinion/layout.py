"""Code with line breaks, indentation and comments in places where they may change its structure."""

from random import Random

FUNCTIONS = 3


class Layout:
    def __init__(self, random: Random, is_scala_3: bool) -> None:
        self.random, self.is_scala_3 = random, is_scala_3

    def gap(self, indent: int) -> str:
        """A space, or a line break that keeps, deepens or lessens the indentation."""
        margin = " " * max(indent + self.random.choice([0, 0, 0, 1, 2, 2, -1]), 0)
        breaks = ["\n", "\n", "\n", "\n\n", " // note\n", "\n// note\n", " /* a\n b */\n", "\r\n"]
        return self.random.choice([" ", " /* c */ "]) if self.random.random() < 0.5 else self.random.choice(breaks) + margin

    def atom(self) -> str:
        return self.random.choice(["n", "m", str(self.random.randrange(1, 100)), "inc(n)", "(m)"])

    def expression(self, depth: int, indent: int) -> str:
        if depth == 0:
            return self.atom()

        line, deeper = "\n" + " " * indent, "\n" + " " * (indent + 2)
        first, second = (self.expression(self.random.randrange(depth), indent + 2) for _ in range(2))
        gap, atom, sign = self.gap(indent), self.atom(), self.random.choice("+-")
        forms = [
            f"{first}{gap}{sign} {atom}",
            f"{first}{gap}{sign}{atom}",
            f"{atom} *{gap}{first}",
            f"({first}{gap}{sign} {atom})",
            f"inc({first}){self.gap(indent)}.abs",
            f"inc {{{deeper}{first}{line}}}",
            f"if (n > m){deeper}{first}{gap}else{self.gap(indent + 2)}{second}",
            f"if (n > 0) {atom} else{deeper}{first}{line}{sign} {atom}",
            f"{{{deeper}val k = {first}{self.gap(indent + 2)}{sign} {atom}{deeper}k * 3{line}}}",
            f"n match {{{deeper}case 0 =>{self.gap(indent + 4)}{first}{deeper}case _ => {second}{line}}}",
        ]
        if self.is_scala_3:
            forms += [
                f"if n > m then{deeper}{first}{line}else{deeper}{second}{self.gap(indent)}{sign} {atom}",
                f"n match{deeper}case 0 => {first}{deeper}case _ =>{deeper}  {atom}{self.gap(indent + 2)}{sign} 1",
                f"m match{line}case 1 => {atom}{line}case _ => n match{deeper}case 0 => 5{deeper}case _ => {first}",
                f"inc:{deeper}{first}",
                f"Some(n).map: k =>{deeper}k + {atom}{line}.getOrElse(0)",
                f"if n > 0 then{deeper}{first}{line}else {atom}{line}end if",
            ]
        return self.random.choice(forms)


def program(random: Random, is_scala_3: bool) -> str:
    layout = Layout(random, is_scala_3)
    is_braceless = is_scala_3 and random.random() < 0.5
    opening, closing = ("", "") if is_braceless else (" {", "\n  }")
    functions = "".join(
        f"  def f{index}(n: Int, m: Int): Int ={opening}\n    {layout.expression(3, 4)}{closing}\n"
        for index in range(FUNCTIONS)
    )
    members = f"  def inc(x: Int): Int = x + 1000\n{functions}"
    return f"object Main:\n{members}" if is_braceless else f"object Main {{\n{members}}}\n"
