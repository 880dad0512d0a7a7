enum Token:
  case Number(value: BigInt)
  case End

def number(n: BigInt): Token.Number = { ??? : Token.Number }.ensuring(_.value == n)
