//! Why something could not be checked, and the wording that such messages share.

use margay_ir::{Name, Span, Unsupported};

use crate::Diagnostic;

#[derive(Clone, Debug)]
pub(crate) enum Fault {
    /// No compiler accepts this.
    Error(Diagnostic),
    /// It is ill-typed by the rules that Margay knows. That is an error only where nothing unseen could mend it.
    Mismatch(Diagnostic),
    Unsupported(Unsupported),
    /// It follows from a fault that is recorded already.
    Reported,
}

pub(crate) type Checked<T> = Result<T, Fault>;

pub(crate) fn error<T>(span: Span, message: impl Into<String>) -> Checked<T> {
    Err(Fault::Error(Diagnostic::new(span, message)))
}

pub(crate) fn mismatch<T>(span: Span, message: impl Into<String>) -> Checked<T> {
    Err(Fault::Mismatch(Diagnostic::new(span, message)))
}

pub fn outside_subset(span: Span, what: &str) -> Unsupported {
    Unsupported { span, reason: format!("{what} is outside the supported subset of Scala") }
}

pub(crate) fn unsupported<T>(span: Span, what: &str) -> Checked<T> {
    Err(Fault::Unsupported(outside_subset(span, what)))
}

/// Like [`unsupported`], with `advice` on what to write.
pub(crate) fn instead<T>(span: Span, what: &str, advice: &str) -> Checked<T> {
    unsure(span, format!("{}; {advice}", outside_subset(span, what).reason))
}

/// Fails where Margay cannot tell what the compiler makes of the code.
pub(crate) fn unsure<T>(span: Span, reason: impl Into<String>) -> Checked<T> {
    Err(Fault::Unsupported(Unsupported { span, reason: reason.into() }))
}

/// Fails for `cause`, at `span` if it has no place of its own.
pub(crate) fn blame<T>(cause: &Unsupported, span: Span) -> Checked<T> {
    unsure(if cause.span.is_empty() { span } else { cause.span }, cause.reason.clone())
}

/// "1 argument", "2 arguments".
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// The one of `known` that `name` may be a slip for.
pub(crate) fn closest(name: &str, known: impl IntoIterator<Item = Name>) -> Option<Name> {
    /// More edits than this, or than one in three letters, make another word.
    const MOST_EDITS: usize = 2;

    let allowed = 1..=(name.len() / 3).min(MOST_EDITS);
    let similar = known.into_iter().filter(|known| known.len().abs_diff(name.len()) <= MOST_EDITS);
    let scored = similar.map(|known| (strsim::osa_distance(&known, name), known));
    scored.filter(|(distance, _)| allowed.contains(distance)).min().map(|(_, close)| close)
}

/// `message`, with a suggestion if there is one.
pub(crate) fn suggesting(message: String, close: Option<&Name>) -> String {
    close.map_or(message.clone(), |close| format!("{message}; did you mean `{close}`?"))
}
