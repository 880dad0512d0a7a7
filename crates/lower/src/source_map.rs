//! What the IR has lost of the text, and an edit needs.

use margay_ir::{FunId, Program, Span, Var};
use margay_typer::{Predicate, ScopeId};
use rustc_hash::FxHashMap;

#[derive(Debug, Default)]
pub struct SourceMap {
    /// By the span of each hole.
    pub holes: FxHashMap<Span, HoleInfo>,
    /// By the span of each `match`.
    pub cases: FxHashMap<Span, Vec<CaseSpans>>,
    /// The program with its sequences as they are written, if some are no `List`s.
    pub with_sequences: Option<Program>,
    /// The functions that have a `return`. On the JVM, it skips their `ensuring`.
    pub returning: Vec<FunId>,
}

/// How a `choose` or another hole is written.
#[derive(Clone, Debug)]
pub struct HoleInfo {
    pub function: FunId,
    pub scope: ScopeId,
    /// The predicate of a `choose`, with its binders.
    pub predicate: Option<Predicate>,
    /// Each variable that has been changed on the way here, with the one that has its value now.
    pub versions: Vec<(Var, Var)>,
}

#[derive(Clone, Copy, Debug)]
pub struct CaseSpans {
    pub pattern: Span,
    /// From the pattern to the end of the result.
    pub whole: Span,
}
