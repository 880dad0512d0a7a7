//! Scala text to the typed IR and back, edits to source text, and the bundled Scala library.
//!
//! This crate knows nothing of evaluation or proof.

mod ast;
mod edit;
mod library;
mod limits;
mod parse;
mod patch;
mod print;
mod source;
mod symbols;
mod typer;

use margay_ir::{FunId, Program, Span, Unsupported};

pub use edit::Edit;
pub use library::library_files;
pub use patch::Patch;
pub use source::{Diagnostic, Position, SourceFile, Sources};

/// A well-typed program, with what it takes to write new code into its text.
pub struct Loaded {
    pub program: Program,
    pub sources: Sources,
    symbols: symbols::Symbols,
}

/// Input that is not a well-typed program.
#[derive(Debug)]
pub struct Refused {
    pub sources: Sources,
    pub diagnostics: Vec<Diagnostic>,
}

/// Parses and type-checks `files` as one program, together with the bundled library.
pub fn load(files: Vec<SourceFile>) -> Result<Loaded, Refused> {
    typer::load(Sources::new(files), None).map(|(loaded, _)| loaded)
}

/// Like [`load`], and makes a function without parameters of `expression`, which sees every object.
pub fn load_with_expression(
    mut files: Vec<SourceFile>,
    expression: SourceFile,
) -> Result<(Loaded, FunId), Refused> {
    files.push(expression);
    let sources = Sources::new(files);
    let last = sources.user_files().last().map(|(file, _)| file);
    typer::load(sources, last)
}

impl Loaded {
    /// Loads one file of Scala text.
    pub fn from_text(text: &str) -> Result<Loaded, Refused> {
        load(vec![SourceFile::new("Input.scala", text)])
    }

    /// Where a function's whole definition is written.
    pub fn extent(&self, function: FunId) -> Span {
        self.symbols.signature(function).span
    }

    /// The text of a function's definition, without the indentation of its first line.
    pub fn definition(&self, function: FunId) -> String {
        let span = self.extent(function);
        let before = self.sources.line_before(span);
        let margin = &before[..before.len() - before.trim_start().len()];
        self.sources
            .text(span)
            .lines()
            .map(|line| line.strip_prefix(margin).unwrap_or(line))
            .collect::<Vec<_>>()
            .join("\n")
    }

    /// The code outside any function that was not read, each piece with a name and the reason.
    pub fn skipped(&self) -> &[(String, Unsupported)] {
        &self.symbols.skipped
    }

    /// Whether a hole is written in the function, which is known even if it could not be checked.
    pub fn mentions_hole(&self, function: FunId) -> bool {
        let signature = self.symbols.signature(function);
        self.symbols.hole_words.iter().any(|&word| signature.span.contains(word))
    }

    /// The first of the user's functions that has this name.
    pub fn function(&self, name: &str) -> Option<FunId> {
        self.program
            .function_ids()
            .find(|&id| !self.program[id].flags.bundled && &*self.program[id].name == name)
    }
}
