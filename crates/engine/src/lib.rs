//! Margay as a library: load a program, fill its holes, mend its faults, prove its contracts, evaluate it.
//!
//! Nothing here knows of terminals or of files on disk.

mod editing;
mod evaluate;
mod explain;
mod judge;
mod polish;
mod repair;
mod report;
mod select;
mod session;
mod settings;
mod synth;
mod unsolvable;
mod verify;
mod watchdog;

pub use evaluate::{Evaluation, evaluate};
pub use margay_ir::Cancel;
use margay_rules as _;
pub use margay_solver::SolverKind;
pub use margay_syntax::{SourceFile, library_files};
pub use repair::repair;
pub use report::{Diagnostic, Error, FunctionResult, Proof, Report, Severity, Status};
pub use settings::{Event, Settings};
pub use synth::synthesize;
pub use verify::verify;

/// Parses and type-checks `files`. The report has a result for each function outside the subset.
pub fn check(files: Vec<SourceFile>) -> Result<Report, Error> {
    watchdog::on_large_stack(|| {
        let loaded = margay_syntax::load(files.clone())?;
        let own = select::user_functions(&loaded.program);

        let unsupported = own.filter_map(|id| {
            Some(FunctionResult::unsupported(&loaded, id, loaded.program[id].unsupported.as_ref()?))
        });
        Ok(Report::new(unsupported.chain(FunctionResult::skipped(&loaded)).collect(), files))
    })
}
