//! How a command ends.

use margay_engine::Diagnostic;

use crate::files::FileError;

/// Where several apply, the last one here wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Success,
    Undecided,
    Failure,
    BadInput,
    /// The reader of standard output went away before the work was done.
    Unheard,
    Interrupted,
}

impl Exit {
    pub fn code(self) -> u8 {
        match self {
            Exit::Success => 0,
            Exit::Failure => 1,
            Exit::BadInput => 2,
            Exit::Undecided => 3,
            // As a shell reports SIGINT and SIGPIPE.
            Exit::Interrupted => 130,
            Exit::Unheard => 141,
        }
    }
}

/// Why a command could not start.
pub struct Refusal(pub Vec<Diagnostic>);

impl From<FileError> for Refusal {
    fn from(error: FileError) -> Self {
        Refusal(vec![error.diagnostic()])
    }
}

impl From<margay_engine::Error> for Refusal {
    fn from(error: margay_engine::Error) -> Self {
        Refusal(error.diagnostics())
    }
}

pub fn usage(message: &str) -> Refusal {
    Refusal(vec![Diagnostic::general("", message.into())])
}
