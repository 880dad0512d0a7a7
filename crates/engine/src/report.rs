//! What a run found. These types are also the JSON output.

use indexmap::IndexMap;
use margay_ir::{FunId, Span, Unsupported};
use margay_syntax::{Loaded, Refused, SourceFile, Sources};
use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// The printed function, parsed again, meets its contract, fails no check, and terminates.
    Proved,
    /// The same, but for the contracts or termination of the functions in `assumes`.
    ProvedAssuming,
    /// Neither tests nor the solver found a counterexample.
    Tested,
    Failed,
    /// There is nothing to mend: the function is proved as it is.
    Correct,
    /// As `Proved`, of a function that was given.
    Valid,
    /// The evaluator saw it fail on the counterexample.
    Invalid,
    Unknown,
    Unsupported,
}

impl std::fmt::Display for Status {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Status::Proved => "proved",
            Status::ProvedAssuming => "proved-assuming",
            Status::Tested => "tested",
            Status::Failed => "failed",
            Status::Correct => "correct",
            Status::Valid => "valid",
            Status::Invalid => "invalid",
            Status::Unknown => "unknown",
            Status::Unsupported => "unsupported",
        })
    }
}

#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct FunctionResult {
    /// `Owner.name`.
    pub function: String,
    pub file: String,
    pub line: usize,
    pub status: Status,
    pub reason: Option<String>,
    pub assumes: Vec<String>,
    /// What replaces the holes, one after the other.
    pub code: Option<String>,
    /// The number of nodes in `code`.
    pub size: Option<usize>,
    /// Parameter names, each with its value as Scala text.
    pub counterexample: Option<IndexMap<String, String>>,
    /// The failing call, for `margay eval`.
    pub failing_call: Option<String>,
    /// In a repair: how the old code fails on the counterexample, and the places that were changed.
    pub symptom: Option<String>,
    pub faults: Vec<Diagnostic>,
    pub proof: Option<Proof>,
    /// A `require` under which the specification can be met.
    pub suggested_require: Option<String>,
    pub seconds: f64,
    /// The place that `reason` speaks of.
    pub place: Option<Diagnostic>,
    /// The whole function, with the code in place.
    #[serde(skip)]
    pub definition: Option<String>,
}

/// What a proof used, beyond unfolding and contracts. All of it is Scala text.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Proof {
    /// What goes down in recursive calls.
    pub measures: Vec<String>,
    /// The variable, or the call, that an induction followed.
    pub induction: Option<String>,
    /// A call that was replaced by a variable.
    pub generalised: Option<String>,
    /// Discovered and proved on the way.
    pub lemmas: Vec<String>,
}

impl FunctionResult {
    pub(crate) fn new(loaded: &Loaded, id: FunId, status: Status) -> Self {
        Self::at(loaded, loaded.program[id].display_name(), loaded.program[id].span, status)
    }

    fn at(loaded: &Loaded, function: String, span: Span, status: Status) -> Self {
        Self {
            function,
            file: loaded.sources.file(span).name.to_string(),
            line: loaded.sources.position(span).line,
            status,
            reason: None,
            assumes: Vec::new(),
            code: None,
            size: None,
            counterexample: None,
            failing_call: None,
            symptom: None,
            faults: Vec::new(),
            proof: None,
            suggested_require: None,
            seconds: 0.0,
            place: None,
            definition: None,
        }
    }

    pub(crate) fn unsupported(loaded: &Loaded, id: FunId, cause: &Unsupported) -> Self {
        Self::new(loaded, id, Status::Unsupported).because(loaded, cause)
    }

    /// A result for each piece of code outside any function that was not read.
    pub(crate) fn skipped(loaded: &Loaded) -> impl Iterator<Item = Self> {
        loaded.skipped().iter().map(|(name, cause)| {
            Self::at(loaded, name.clone(), cause.span, Status::Unsupported).because(loaded, cause)
        })
    }

    fn because(self, loaded: &Loaded, cause: &Unsupported) -> Self {
        let place = Diagnostic::new(&loaded.sources, cause.span, Severity::Error, cause.reason.clone());
        let reason = format!("{} ({}:{})", cause.reason, place.file, place.line);
        Self { reason: Some(reason), place: Some(place), ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    Error,
    Warning,
}

/// A message about a place. Lines and columns count from 1, and are 0 if there is no place.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Diagnostic {
    pub file: String,
    pub line: usize,
    pub column: usize,
    pub severity: Severity,
    pub message: String,
    /// The text of the file, and the bytes of it that are meant.
    #[serde(skip)]
    pub excerpt: Option<(std::sync::Arc<str>, std::ops::Range<usize>)>,
}

impl Diagnostic {
    pub(crate) fn new(sources: &Sources, span: Span, severity: Severity, message: String) -> Self {
        let (file, position) = (sources.file(span), sources.position(span));
        Self {
            file: file.name.to_string(),
            line: position.line,
            column: position.column,
            severity,
            message,
            excerpt: Some((file.text.clone(), span.range())),
        }
    }

    /// An error that has no place in any source text.
    pub fn general(file: &str, message: String) -> Self {
        Self { file: file.into(), line: 0, column: 0, severity: Severity::Error, message, excerpt: None }
    }
}

#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The version of the JSON format.
    pub schema: u32,
    pub results: Vec<FunctionResult>,
    pub diagnostics: Vec<Diagnostic>,
    /// The input files, with the results in place.
    #[serde(skip)]
    pub files: Vec<SourceFile>,
}

impl Report {
    pub(crate) fn new(results: Vec<FunctionResult>, files: Vec<SourceFile>) -> Self {
        Self { schema: 1, results, diagnostics: Vec::new(), files }
    }

    /// The report of a run that could not start.
    pub fn refusal(diagnostics: Vec<Diagnostic>) -> Self {
        Self { diagnostics, ..Self::new(Vec::new(), Vec::new()) }
    }
}

#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("the input is not a well-typed program")]
    Refused(Vec<Diagnostic>),
    #[error("no function is called `{0}`")]
    NoSuchFunction(String),
    #[error("{0}")]
    Solver(String),
}

impl Error {
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        match self {
            Error::Refused(diagnostics) => diagnostics.clone(),
            other => vec![Diagnostic::general("", other.to_string())],
        }
    }
}

impl From<Refused> for Error {
    fn from(refused: Refused) -> Self {
        let located = |error: margay_syntax::Diagnostic| {
            Diagnostic::new(&refused.sources, error.span, Severity::Error, error.message)
        };
        Error::Refused(refused.diagnostics.iter().cloned().map(located).collect())
    }
}
