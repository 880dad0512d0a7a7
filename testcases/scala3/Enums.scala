// An enum, an extension and top-level definitions, with no import at all.
enum Tree[+A]:
  case Leaf
  case Node(left: Tree[A], value: A, right: Tree[A])

  def size: BigInt = {
    this match
      case Leaf => BigInt(0)
      case Node(left, _, right) => left.size + 1 + right.size
  }.ensuring(_ >= 0)

extension [A](tree: Tree[A])
  def elements: Set[A] = tree match
    case Tree.Leaf => Set.empty[A]
    case Tree.Node(left, value, right) => left.elements ++ right.elements + value

def flatten[A](tree: Tree[A]): List[A] = { ??? }.ensuring(_.toSet == tree.elements)

def grow[A](tree: Tree[A], value: A): Tree[A] = {
  ???
}.ensuring(res => res.size == tree.size + 1 && res.elements == tree.elements + value)

enum Light:
  case Red, Amber, Green

def next(light: Light): Light = {
  ???
}.ensuring: res =>
  light match
    case Light.Red => res == Light.Green
    case Light.Green | Light.Amber => res != light && res != Light.Green
