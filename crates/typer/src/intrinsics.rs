//! What the bundled libraries mark `@intrinsic("name")`: their bodies are for the compiler alone.

use margay_ir::Op;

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
