//! What the bundled libraries mark `@intrinsic("name")`: their bodies are for the compiler alone.

use margay_ir::{Comparison, Effect, Float, Op, Primitive, Unicode};

/// A function whose arguments are checked by rules of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    Require,
    Assert,
    Decreases,
    Error,
    Choose,
    Hole,
    Suggest,
    ByExample,
    BigInt,
    /// That of Leon or Stainless, which is a pattern too.
    BigIntWithPattern,
    Int,
    Sys,
    Forall,
    Real,
    /// `Try(..)`.
    Try,
}

/// A function that is called like any other, and is lowered to operators.
#[derive(Clone, Debug, PartialEq)]
pub enum Intrinsic {
    /// The operator, on the receiver and the arguments.
    Operator(Op),
    /// The operator, with a collection of the one argument.
    OnSingleton(Op),
    IsEmpty,
    NonEmpty,
    /// A `BigInt` or an `Int`, as it is declared.
    Size,
    AddEntry,
    Get,
    GetOrElse,
    /// A set, bag or map of the arguments.
    Collection,
    List,
}

/// How the instances of a class are held.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Collection {
    Set,
    Bag,
    Map,
}

/// One of Scala's classes of sequences. The instances of all are held as lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sequence {
    IterableOnce,
    Iterable,
    Seq,
    List,
    IndexedSeq,
    Vector,
    Range,
    Array,
    Iterator,
    View,
}

impl Sequence {
    /// Whether it is a `Seq`, and so equals any other with the same elements.
    pub fn is_seq(self) -> bool {
        matches!(self, Self::Seq | Self::List | Self::IndexedSeq | Self::Vector | Self::Range)
    }

    /// The kind of sequence that its methods build.
    pub fn of_results(self) -> Sequence {
        if self == Self::Range { Self::IndexedSeq } else { self }
    }

    /// Whether it computes an element only when that is asked for.
    pub fn is_lazy(self) -> bool {
        matches!(self, Self::Iterator | Self::View)
    }
}

pub(crate) fn builtin(name: &str) -> Option<Builtin> {
    Some(match name {
        "require" => Builtin::Require,
        "assert" => Builtin::Assert,
        "decreases" => Builtin::Decreases,
        "error" => Builtin::Error,
        "choose" => Builtin::Choose,
        "???" => Builtin::Hole,
        "?" => Builtin::Suggest,
        "byExample" => Builtin::ByExample,
        "BigInt" => Builtin::BigInt,
        "BigInt pattern" => Builtin::BigIntWithPattern,
        "Int" => Builtin::Int,
        "sys" => Builtin::Sys,
        "forall" => Builtin::Forall,
        "Real" => Builtin::Real,
        "try" => Builtin::Try,
        _ => return None,
    })
}

pub(crate) fn intrinsic(name: &str) -> Option<Intrinsic> {
    Some(match name {
        "union" => Intrinsic::Operator(Op::Union),
        "intersection" => Intrinsic::Operator(Op::Intersection),
        "difference" => Intrinsic::Operator(Op::Difference),
        "contains" => Intrinsic::Operator(Op::Contains),
        "subset" => Intrinsic::Operator(Op::Subset),
        "lookup" => Intrinsic::Operator(Op::Lookup),
        "update" => Intrinsic::Operator(Op::Update),
        "removeKey" => Intrinsic::Operator(Op::Remove),
        "add" => Intrinsic::OnSingleton(Op::Union),
        "remove" => Intrinsic::OnSingleton(Op::Difference),
        "isEmpty" => Intrinsic::IsEmpty,
        "nonEmpty" => Intrinsic::NonEmpty,
        "size" => Intrinsic::Size,
        "addEntry" => Intrinsic::AddEntry,
        "get" => Intrinsic::Get,
        "getOrElse" => Intrinsic::GetOrElse,
        "collection" => Intrinsic::Collection,
        "list" => Intrinsic::List,
        "same" => Intrinsic::Operator(Op::Convert),
        "always" => Intrinsic::Operator(Op::Forall),
        "allAtLeast" => Intrinsic::Operator(Op::Each(Comparison::Ge)),
        "allAtMost" => Intrinsic::Operator(Op::Each(Comparison::Le)),
        "allBelow" => Intrinsic::Operator(Op::Each(Comparison::Lt)),
        "old" => Intrinsic::Operator(Op::Effect(Effect::Old)),
        "copy" => Intrinsic::Operator(Op::Effect(Effect::Copy)),
        _ => Intrinsic::Operator(Op::Primitive(primitive(name)?)),
    })
}

fn primitive(name: &str) -> Option<Primitive> {
    Some(match name {
        "characters" => Primitive::Characters,
        "text" => Primitive::Text,
        "keys" => Primitive::Keys,
        "elements" => Primitive::Elements,
        "elementsInAnyOrder" => Primitive::ElementsInAnyOrder,
        "isLetter" => Primitive::Unicode(Unicode::IsLetter),
        "isDigit" => Primitive::Unicode(Unicode::IsDigit),
        "isUpper" => Primitive::Unicode(Unicode::IsUpper),
        "isLower" => Primitive::Unicode(Unicode::IsLower),
        "isWhitespace" => Primitive::Unicode(Unicode::IsWhitespace),
        "digit" => Primitive::Unicode(Unicode::Digit),
        "toUpper" => Primitive::Unicode(Unicode::ToUpper),
        "toLower" => Primitive::Unicode(Unicode::ToLower),
        "sqrt" => Primitive::Float(Float::Sqrt),
        "floor" => Primitive::Float(Float::Floor),
        "ceil" => Primitive::Float(Float::Ceil),
        "rint" => Primitive::Float(Float::Rint),
        "pow" => Primitive::Float(Float::Pow),
        "exp" => Primitive::Float(Float::Exp),
        "log" => Primitive::Float(Float::Log),
        "log10" => Primitive::Float(Float::Log10),
        "cbrt" => Primitive::Float(Float::Cbrt),
        "hypot" => Primitive::Float(Float::Hypot),
        "sin" => Primitive::Float(Float::Sin),
        "cos" => Primitive::Float(Float::Cos),
        "tan" => Primitive::Float(Float::Tan),
        "asin" => Primitive::Float(Float::Asin),
        "acos" => Primitive::Float(Float::Acos),
        "atan" => Primitive::Float(Float::Atan),
        "atan2" => Primitive::Float(Float::Atan2),
        "isNumeral" => Primitive::Float(Float::IsNumeral),
        "parseDouble" => Primitive::Float(Float::Parse),
        _ => return None,
    })
}

pub(crate) fn sequence(name: &str) -> Option<Sequence> {
    Some(match name {
        "IterableOnce" => Sequence::IterableOnce,
        "Iterable" => Sequence::Iterable,
        "Seq" => Sequence::Seq,
        "List" => Sequence::List,
        "IndexedSeq" => Sequence::IndexedSeq,
        "Vector" => Sequence::Vector,
        "Range" => Sequence::Range,
        "Array" => Sequence::Array,
        "Iterator" => Sequence::Iterator,
        "View" => Sequence::View,
        _ => return None,
    })
}

pub(crate) fn collection(name: &str) -> Option<Collection> {
    Some(match name {
        "set" => Collection::Set,
        "bag" => Collection::Bag,
        "map" => Collection::Map,
        _ => return None,
    })
}
