//! Term grammars whose non-terminals carry attributes.
//!
//! A [`Grammar`] starts from plain [`Operator`]s by type. Each [`Attribute`] then refines or drops
//! productions, by the labels on the non-terminal and the laws of the operator, so that redundant terms
//! are never built. This crate knows nothing of values.

mod attribute;
mod attributes;
mod census;
mod grammar;
mod operator;
mod vocabulary;

pub use attribute::{Attribute, Attributes, Label, NonTerminal, Production, Registration};
pub use attributes::SIZE;
pub use census::Census;
pub use grammar::Grammar;
#[doc(hidden)]
pub use inventory;
pub use operator::{Constant, Laws, Operator};
pub use vocabulary::{Extension, Vocabulary};
