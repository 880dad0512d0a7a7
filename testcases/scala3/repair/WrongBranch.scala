import stainless.lang.*

enum Path:
  case Here
  case Step(length: BigInt, rest: Path)

extension (path: Path)
  def total: BigInt = path match
    case Path.Here => 0
    case Path.Step(length, rest) => length + rest.total

def join(first: Path, second: Path): Path = {
  first match
    case Path.Here => second
    case step @ Path.Step(_, rest) =>
      if rest == Path.Here then step.copy(rest = first)
      else step.copy(rest = join(rest, second))
}.ensuring(_.total == first.total + second.total)

def lengthen(path: Path, by: BigInt = 1): Path = {
  path match
    case Path.Step(length, rest) => Path.Step(rest = rest, length = length + by)
}.ensuring(_.total == path.total + by)
