//! What keeps the functions of a program from being verified.

use margay_ir::CallGraph;
use margay_syntax::SourceFile;

use crate::{Error, FunctionResult, Report, Settings, load, select, watchdog};

/// Parses and type-checks `files`. The report has each result that [`verify`](crate::verify) would call unsupported.
pub fn check(files: Vec<SourceFile>) -> Result<Report, Error> {
    check_with(files, &Settings::default())
}

/// Like [`check`], with the limits, the version of Scala and the functions of `settings`.
pub fn check_with(files: Vec<SourceFile>, settings: &Settings) -> Result<Report, Error> {
    watchdog::on_large_stack(|| {
        let loaded = load::input(&files, settings)?;
        let graph = CallGraph::new(&loaded.program);

        let selected = select::with_obligations(&loaded.program, &settings.functions)?;
        let unsupported =
            selected.into_iter().filter_map(|id| FunctionResult::unsupported_in(&loaded, &graph, id));
        let skipped = FunctionResult::skipped(&loaded).filter(|_| settings.functions.is_empty());
        Ok(Report::new(&loaded, unsupported.chain(skipped).collect()))
    })
}
