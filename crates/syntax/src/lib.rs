//! Scala text to the typed IR and back. This is the one door to the parser, the typer, lowering and the printer.
//!
//! It knows nothing of evaluation or proof.

mod load;
mod loaded;

pub use load::{Options, Refused, load, load_with, load_with_expression};
pub use loaded::Loaded;
pub use margay_parser::ast::ScalaVersion;
pub use margay_printer::{Edit, Patch, Writer};
pub use margay_typer::{Diagnostic, Position, SourceFile, Sources, library_files, stainless_files};
