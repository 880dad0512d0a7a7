//! Results and files on their way to another process, with the fields that the JSON output leaves out.
//!
//! The `remote` definitions repeat those of the report. The compiler checks that they have every field.

use std::ops::Range;

use indexmap::IndexMap;
use margay_syntax::SourceFile;
use serde::{Deserialize, Deserializer, Serialize};

use crate::{Alternative, Diagnostic, FunctionResult, Proof, Severity, Status, TracedProblem};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PortableFile {
    name: String,
    text: String,
}

impl From<&SourceFile> for PortableFile {
    fn from(file: &SourceFile) -> Self {
        Self { name: file.name.to_string(), text: file.text.to_string() }
    }
}

impl From<&PortableFile> for SourceFile {
    fn from(file: &PortableFile) -> Self {
        SourceFile::new(&file.name, &file.text)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PortableDiagnostic {
    #[serde(deserialize_with = "DiagnosticFields::deserialize")]
    shown: Diagnostic,
    excerpt: Option<(String, Range<usize>)>,
}

impl From<&Diagnostic> for PortableDiagnostic {
    fn from(diagnostic: &Diagnostic) -> Self {
        let excerpt = diagnostic.excerpt.as_ref().map(|(text, bytes)| (text.to_string(), bytes.clone()));
        Self { shown: diagnostic.clone(), excerpt }
    }
}

impl From<PortableDiagnostic> for Diagnostic {
    fn from(portable: PortableDiagnostic) -> Self {
        Self { excerpt: portable.excerpt.map(|(text, bytes)| (text.into(), bytes)), ..portable.shown }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct PortableAlternative {
    #[serde(deserialize_with = "AlternativeFields::deserialize")]
    shown: Alternative,
    definition: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PortableResult {
    #[serde(deserialize_with = "ResultFields::deserialize")]
    shown: FunctionResult,
    faults: Vec<PortableDiagnostic>,
    alternatives: Vec<PortableAlternative>,
    place: Option<PortableDiagnostic>,
    obstacles: Vec<PortableDiagnostic>,
    definition: Option<String>,
    trace: Vec<Vec<TracedProblem>>,
}

impl From<&FunctionResult> for PortableResult {
    fn from(result: &FunctionResult) -> Self {
        let alternative = |other: &Alternative| PortableAlternative {
            shown: other.clone(),
            definition: other.definition.clone(),
        };
        Self {
            shown: result.clone(),
            faults: result.faults.iter().map(Into::into).collect(),
            alternatives: result.alternatives.iter().map(alternative).collect(),
            place: result.place.as_ref().map(Into::into),
            obstacles: result.obstacles.iter().map(Into::into).collect(),
            definition: result.definition.clone(),
            trace: result.trace.clone(),
        }
    }
}

impl From<PortableResult> for FunctionResult {
    fn from(portable: PortableResult) -> Self {
        let alternative =
            |other: PortableAlternative| Alternative { definition: other.definition, ..other.shown };
        Self {
            faults: portable.faults.into_iter().map(Into::into).collect(),
            alternatives: portable.alternatives.into_iter().map(alternative).collect(),
            place: portable.place.map(Into::into),
            obstacles: portable.obstacles.into_iter().map(Into::into).collect(),
            definition: portable.definition,
            trace: portable.trace,
            ..portable.shown
        }
    }
}

#[derive(Deserialize)]
#[serde(remote = "FunctionResult")]
struct ResultFields {
    function: String,
    file: String,
    line: usize,
    #[serde(with = "StatusNames")]
    status: Status,
    reason: Option<String>,
    assumes: Vec<String>,
    code: Option<String>,
    size: Option<usize>,
    counterexample: Option<IndexMap<String, String>>,
    failing_call: Option<String>,
    symptom: Option<String>,
    #[serde(skip)]
    faults: Vec<Diagnostic>,
    #[serde(deserialize_with = "optional_proof")]
    proof: Option<Proof>,
    stuck: Option<crate::Stuck>,
    suggested_require: Option<String>,
    #[serde(skip)]
    alternatives: Vec<Alternative>,
    partial: Option<String>,
    warnings: Vec<String>,
    seconds: f64,
    #[serde(skip)]
    place: Option<Diagnostic>,
    #[serde(skip)]
    obstacles: Vec<Diagnostic>,
    #[serde(skip)]
    definition: Option<String>,
    #[serde(skip)]
    trace: Vec<Vec<TracedProblem>>,
}

#[derive(Deserialize)]
#[serde(remote = "Alternative")]
struct AlternativeFields {
    #[serde(with = "StatusNames")]
    status: Status,
    code: Option<String>,
    #[serde(skip)]
    definition: Option<String>,
    subject: String,
    case: String,
    first_case: String,
}

#[derive(Deserialize)]
#[serde(remote = "Diagnostic")]
struct DiagnosticFields {
    file: String,
    line: usize,
    column: usize,
    #[serde(with = "SeverityNames")]
    severity: Severity,
    message: String,
    #[serde(skip)]
    excerpt: Option<(std::sync::Arc<str>, Range<usize>)>,
}

#[derive(Deserialize)]
#[serde(remote = "Proof")]
struct ProofFields {
    measures: Vec<String>,
    induction: Option<String>,
    generalised: Option<String>,
    lemmas: Vec<String>,
    #[serde(default)]
    outline: Vec<String>,
}

fn optional_proof<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Proof>, D::Error> {
    #[derive(Deserialize)]
    struct Present(#[serde(with = "ProofFields")] Proof);

    Ok(Option::deserialize(deserializer)?.map(|Present(proof)| proof))
}

/// `Serialize` is derived only because it does not compile if a variant is missing.
#[derive(Serialize, Deserialize)]
#[serde(remote = "Status", rename_all = "kebab-case")]
enum StatusNames {
    Proved,
    ProvedAssuming,
    Tested,
    Failed,
    Correct,
    Valid,
    Invalid,
    Unknown,
    Unsupported,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Severity", rename_all = "lowercase")]
enum SeverityNames {
    Error,
    Warning,
    Note,
}
