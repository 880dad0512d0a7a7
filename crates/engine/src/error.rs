//! Errors, and messages about places.

use std::ops::Range;
use std::sync::Arc;

use margay_ir::{Span, Unsupported};
use margay_plugin::host::PluginError;
use margay_syntax::{Position, Refused, SourceFile, Sources};
use serde::Serialize;

/// Why a run could not start.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A program or an experiment file is not well-formed.
    #[error("{}", .0.first().map_or(String::new(), |first| format!("{}:{}: {}", first.file, first.line, first.message)))]
    Refused(Vec<Diagnostic>),
    /// [`Settings::functions`](crate::Settings::functions) has a name that matches nothing.
    #[error("no function is called `{0}`")]
    NoSuchFunction(String),
    /// The solver is a program that cannot be started.
    #[error("{0}")]
    Solver(String),
    /// An experiment has a name or a value that does not exist.
    #[error("{0}")]
    Experiment(String),
    /// A plugin cannot be loaded.
    #[error(transparent)]
    Plugin(#[from] PluginError),
}

impl Error {
    /// All that is wrong, each with its place if it has one.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        match self {
            Error::Refused(diagnostics) => diagnostics.clone(),
            other => vec![Diagnostic::general("", other.to_string())],
        }
    }
}

impl From<Refused> for Error {
    fn from(refused: Refused) -> Self {
        Error::Refused(Diagnostic::errors(&refused.sources, &refused.diagnostics))
    }
}

/// How much a [`Diagnostic`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// Something is wrong.
    Error,
    /// Something is not shown to be right.
    Warning,
    /// Nothing is wrong now.
    Note,
}

/// A message about a place.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The name of the file; empty if there is none.
    pub file: String,
    /// From 1; 0 if there is no place.
    pub line: usize,
    /// In characters, from 1; 0 if there is no place.
    pub column: usize,
    /// How much it matters.
    pub severity: Severity,
    /// What there is to say.
    pub message: String,
    /// The text of the file, and the bytes of it that are meant.
    #[serde(skip)]
    pub excerpt: Option<(Arc<str>, Range<usize>)>,
}

impl Diagnostic {
    pub(crate) fn new(sources: &Sources, span: Span, severity: Severity, message: String) -> Self {
        Self { severity, ..Self::at(sources.file(span), sources.position(span), span.range(), message) }
    }

    pub(crate) fn errors(sources: &Sources, errors: &[margay_syntax::Diagnostic]) -> Vec<Self> {
        errors
            .iter()
            .map(|error| Self::new(sources, error.span, Severity::Error, error.message.clone()))
            .collect()
    }

    pub(crate) fn unsupported(sources: &Sources, cause: &Unsupported) -> Self {
        Self::new(sources, cause.span, Severity::Error, cause.reason.clone())
    }

    pub(crate) fn in_file(file: &SourceFile, bytes: Range<usize>, message: String) -> Self {
        Self::at(file, file.position(bytes.start), bytes, message)
    }

    fn at(file: &SourceFile, position: Position, bytes: Range<usize>, message: String) -> Self {
        Self {
            line: position.line,
            column: position.column,
            excerpt: Some((file.text.clone(), bytes)),
            ..Self::general(&file.name, message)
        }
    }

    /// An error that has no place in any source text.
    pub fn general(file: &str, message: String) -> Self {
        Self { file: file.into(), line: 0, column: 0, severity: Severity::Error, message, excerpt: None }
    }
}
