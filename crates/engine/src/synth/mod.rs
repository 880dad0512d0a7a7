//! Synthesis of whole files.

mod function;
mod holes;

use margay_syntax::SourceFile;

use crate::{Error, Report, Settings, editing, select, watchdog};

/// Fills every `choose`, `???` and `?(..)` in the selected functions.
pub fn synthesize(files: Vec<SourceFile>, settings: &Settings) -> Result<Report, Error> {
    watchdog::on_large_stack(|| {
        let loaded = margay_syntax::load(files)?;
        settings.check_solver()?;

        let program = &loaded.program;
        let mut selected = select::selected(program, &settings.functions)?;
        selected.retain(|&id| {
            program[id].has_holes() || (program[id].unsupported.is_some() && loaded.mentions_hole(id))
        });

        Ok(editing::edit_each(loaded, &selected, settings, |loaded, id, cancel| {
            function::synthesize(loaded, id, settings, cancel)
        }))
    })
}
