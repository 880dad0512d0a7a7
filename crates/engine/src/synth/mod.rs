//! Synthesis of whole files.

mod alternatives;
mod contract;
mod function;
mod generality;
mod grammars;
mod holes;

pub use alternatives::Alternative;
pub use grammars::{GrammarReport, grammars};

use margay_syntax::SourceFile;

use crate::{Error, Report, Settings, editing, select, watchdog};

/// Fills every `choose`, `???` and `?(..)` in the selected functions.
pub fn synthesize(files: Vec<SourceFile>, settings: &Settings) -> Result<Report, Error> {
    // One validates terms, and one proves the result.
    let settings = &settings.with_solvers_ready(2);

    watchdog::on_large_stack(|| {
        let loaded = margay_syntax::load(files.clone())?;

        let selected = select::with_holes(&loaded, &settings.functions)?;
        Ok(editing::edit_each(loaded, &selected, settings, |loaded, id, cancel| {
            function::synthesize(loaded, id, settings, cancel)
        }))
    })
}
