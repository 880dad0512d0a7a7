//! What the IR has lost of the text, and an edit needs.

use margay_ir::{FunId, Span};
use margay_typer::{Predicate, ScopeId};
use rustc_hash::FxHashMap;

#[derive(Debug, Default)]
pub struct SourceMap {
    /// By the span of each hole.
    pub holes: FxHashMap<Span, HoleInfo>,
    /// By the span of each `match`.
    pub cases: FxHashMap<Span, Vec<CaseSpans>>,
}

/// How a `choose` or another hole is written.
#[derive(Clone, Debug)]
pub struct HoleInfo {
    pub function: FunId,
    pub scope: ScopeId,
    /// The predicate of a `choose`, with its binders.
    pub predicate: Option<Predicate>,
}

#[derive(Clone, Copy, Debug)]
pub struct CaseSpans {
    pub pattern: Span,
    /// From the pattern to the end of the result.
    pub whole: Span,
}
