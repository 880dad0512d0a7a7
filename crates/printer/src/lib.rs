//! From the IR to Scala in the dialect of a file, and edits that put it into the text.
//!
//! New code names only what is accessible at its place, and means the same to the compiler.

mod access;
mod code;
mod edit;
mod patch;

use margay_ir::{Program, Span};
use margay_lower::SourceMap;
use margay_typer::{Sources, Symbols};

pub use edit::{Edit, edited};
pub use patch::Patch;

/// A program, with what it takes to write code into its text.
#[derive(Clone, Copy)]
pub struct Writer<'a> {
    pub program: &'a Program,
    pub symbols: &'a Symbols,
    pub map: &'a SourceMap,
    pub sources: &'a Sources,
    /// Those of the user's files, in order.
    pub comments: &'a [Span],
}
