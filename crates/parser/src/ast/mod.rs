//! Scala as it is written, before names and types are known.
//!
//! As in the compiler's own parser, operators are already method calls, placeholders are lambdas, and
//! parentheses leave no trace.

mod definitions;
mod node;
mod patterns;
mod terms;
mod types;

use margay_ir::{Name, Span};

pub use definitions::*;
pub use node::Node;
pub use patterns::*;
pub use terms::*;
pub use types::*;

/// A name as the compiler knows it: without backquotes, and with `$plus` and the like decoded to `+`.
#[derive(Clone, Debug)]
pub struct Ident {
    pub name: Name,
    pub span: Span,
}

/// One source file. There is a tree even if there are errors.
#[derive(Clone, Debug, Default)]
pub struct File {
    pub items: Vec<Item>,
    pub errors: Vec<SyntaxError>,
    pub dialect: Dialect,
    /// Code that Scala 2 and Scala 3 read differently, in a file that could be either.
    pub doubts: Vec<Span>,
    /// Whether the dialect is known, from the file or from the user. If not, the file is also Scala 3.
    pub is_dialect_known: bool,
    /// Every comment, in order.
    pub comments: Vec<Span>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub span: Span,
    pub message: String,
}

/// A major version of the language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ScalaVersion {
    /// Scala 2.13, in which indentation means nothing.
    Scala2,
    /// Scala 3.
    Scala3,
}

/// How a file is written, and so how new code in it must be.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Dialect {
    #[default]
    Scala2,
    Scala3,
    /// Scala 3 with `if .. then`, and indentation in place of braces.
    Braceless,
}
