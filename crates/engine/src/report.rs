//! What a run found. These types are also the JSON output.

use indexmap::IndexMap;
use itertools::Itertools;
use margay_ir::{CallGraph, FunId, Span, Unsupported};
use margay_syntax::{Loaded, SourceFile};
use serde::{Deserialize, Serialize};

use crate::{Alternative, Diagnostic, Severity, TracedProblem};

/// For one function. Without a bound, the report on a large program would grow with the square of its size.
const MOST_OBSTACLES: usize = 100;

/// What became of a function.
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
    /// No code was found.
    Failed,
    /// There is nothing to mend: the function is proved as it is.
    Correct,
    /// As `Proved`, of a function that was given.
    Valid,
    /// The evaluator saw it fail on the counterexample.
    Invalid,
    /// Neither a proof nor a counterexample was found.
    Unknown,
    /// The function, or something that it calls, is outside the subset of Scala.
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

/// What a run found for one function.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct FunctionResult {
    /// `Owner.name`.
    pub function: String,
    /// The name of its file.
    pub file: String,
    /// The line of its name in the input.
    pub line: usize,
    /// What became of it.
    pub status: Status,
    /// Why it is not proved.
    pub reason: Option<String>,
    /// The functions whose contracts or termination the proof leaves open.
    pub assumes: Vec<String>,
    /// What replaces the holes, one after the other.
    pub code: Option<String>,
    /// The number of nodes in `code`.
    pub size: Option<usize>,
    /// Parameter names, each with its value as Scala text.
    pub counterexample: Option<IndexMap<String, String>>,
    /// The failing call, for `margay eval`.
    pub failing_call: Option<String>,
    /// In a repair: how the old code fails on the counterexample.
    pub symptom: Option<String>,
    /// In a repair: the places that were changed.
    pub faults: Vec<Diagnostic>,
    /// What the proof used.
    pub proof: Option<Proof>,
    /// Where an open proof stops.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stuck: Option<Stuck>,
    /// A `require` under which the specification can be met.
    pub suggested_require: Option<String>,
    /// The further results that [`Settings::solutions`](crate::Settings::solutions) asks for.
    pub alternatives: Vec<Alternative>,
    /// After a failed search: the whole function with the most promising code in it, and holes for the rest.
    pub partial: Option<String>,
    /// What went wrong on the way, such as a rule that panicked.
    pub warnings: Vec<String>,
    /// The wall-clock time of all work on it.
    pub seconds: f64,
    /// The place that `reason` speaks of.
    pub place: Option<Diagnostic>,
    /// All that makes it unsupported, in it and in what it calls. The first is at `place`. Those that are
    /// not errors in the program are warnings.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub obstacles: Vec<Diagnostic>,
    /// The whole function, with the code in place.
    #[serde(skip)]
    pub definition: Option<String>,
    /// The problems of each search, if [`Settings::traces`](crate::Settings::traces) is set. A counterexample starts a new search.
    #[serde(skip)]
    pub trace: Vec<Vec<TracedProblem>>,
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
    /// The steps of the inductive proof, a line each. Lines are indented to show what they belong to.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub outline: Vec<String>,
}

/// Where an open proof stops. All of it is Scala text.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Stuck {
    /// The parameters that the case says more of, each with its value.
    pub values: IndexMap<String, String>,
    /// What is known in the case.
    pub given: Vec<String>,
    /// What is left to show.
    pub claim: String,
    /// Sentences that explain the names in it, and why a lemma of the user's is not used.
    pub notes: Vec<String>,
    /// A definition that passes the tests, and that closes the case once it is proved.
    pub lemma: Option<String>,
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
            stuck: None,
            suggested_require: None,
            alternatives: Vec::new(),
            partial: None,
            warnings: Vec::new(),
            trace: Vec::new(),
            seconds: 0.0,
            place: None,
            obstacles: Vec::new(),
            definition: None,
        }
    }

    pub(crate) fn unsupported(loaded: &Loaded, id: FunId, cause: &Unsupported) -> Self {
        Self::unsupported_in(loaded, &CallGraph::new(&loaded.program), id)
            .unwrap_or_else(|| Self::new(loaded, id, Status::Unsupported).because(loaded, &[cause]))
    }

    /// `None` if the function and all that it calls are supported.
    pub(crate) fn unsupported_in(loaded: &Loaded, graph: &CallGraph, id: FunId) -> Option<Self> {
        let own_first = graph.closure([id]).into_iter().rev();
        let causes = own_first
            .filter(|&other| loaded.program[other].unsupported.is_some())
            .flat_map(|other| loaded.obstacles(other));
        let causes: Vec<&Unsupported> =
            causes.unique_by(|cause| (cause.span, &cause.reason)).take(MOST_OBSTACLES).collect();
        (!causes.is_empty()).then(|| Self::new(loaded, id, Status::Unsupported).because(loaded, &causes))
    }

    /// A result for each piece of code outside any function that was not read.
    pub(crate) fn skipped(loaded: &Loaded) -> impl Iterator<Item = Self> {
        loaded.skipped().iter().map(|(name, cause)| {
            Self::at(loaded, name.clone(), cause.span, Status::Unsupported).because(loaded, &[cause])
        })
    }

    fn because(self, loaded: &Loaded, causes: &[&Unsupported]) -> Self {
        let located = |cause: &&Unsupported| {
            let is_error = loaded.errors().iter().any(|error| error.span == cause.span);
            let severity = if is_error { Severity::Error } else { Severity::Warning };
            Diagnostic::new(&loaded.sources, cause.span, severity, cause.reason.clone())
        };
        let obstacles: Vec<Diagnostic> = causes.iter().map(located).collect();
        let place = causes.first().map(|cause| Diagnostic::unsupported(&loaded.sources, cause));
        let reason = place.as_ref().map(|place| format!("{} ({}:{})", place.message, place.file, place.line));
        Self { reason, place, obstacles, ..self }
    }
}

/// What a run found.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The version of the JSON format.
    pub schema: u32,
    /// One for each function that was worked on.
    pub results: Vec<FunctionResult>,
    /// Errors in the program, and those that belong to no function.
    pub diagnostics: Vec<Diagnostic>,
    /// The number of nodes in the input's functions and contracts.
    pub program_size: usize,
    /// The input files, with the results in place.
    #[serde(skip)]
    pub files: Vec<SourceFile>,
}

impl Report {
    pub(crate) fn new(loaded: &Loaded, results: Vec<FunctionResult>) -> Self {
        let own = loaded.program.functions.iter().filter(|function| !function.flags.bundled);
        let program_size = own.flat_map(|function| function.code()).map(margay_ir::Expr::size).sum();
        Self {
            results,
            program_size,
            files: loaded.edited_files(&[]),
            ..Self::refusal(Diagnostic::errors(&loaded.sources, loaded.errors()))
        }
    }

    /// The report of a run that could not start.
    pub fn refusal(diagnostics: Vec<Diagnostic>) -> Self {
        Self { schema: 1, results: Vec::new(), diagnostics, program_size: 0, files: Vec::new() }
    }
}
