//! The operations that the bundled library cannot write in Scala.
//!
//! The evaluator, the encoder and the printer each match on all of them. So the compiler lists what a new one needs.

/// None of them fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Primitive {
    /// From a string to the list of its characters.
    Characters,
    /// From a list of characters to a string.
    Text,
    /// From a map to the set of its keys.
    Keys,
    /// From a set to a list, in an order that the JVM may choose anew for an equal set.
    Elements,
    /// Like `Elements`, for code whose result is the same in any order.
    ElementsInAnyOrder,
    /// `toString`, of a value whose type says how it is written.
    Show,
    /// `toString`, of a value of which that is not known.
    ShowUnknown,
    Unicode(Unicode),
    Float(Float),
}

/// What Unicode says of a character or a string. The library itself handles ASCII.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unicode {
    IsLetter,
    IsDigit,
    IsUpper,
    IsLower,
    IsWhitespace,
    /// The value of a digit, or -1.
    Digit,
    ToUpper,
    ToLower,
}

/// A function of `Double`s.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Float {
    Sqrt,
    Floor,
    Ceil,
    Rint,
    Pow,
    Exp,
    Log,
    Log10,
    Cbrt,
    Hypot,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Atan2,
    /// Whether a string is a number that `toDouble` accepts.
    IsNumeral,
    Parse,
}

impl Primitive {
    /// Whether it may give different results for equal operands.
    pub fn is_unspecified(self) -> bool {
        matches!(self, Primitive::Elements | Primitive::ShowUnknown)
    }
}
