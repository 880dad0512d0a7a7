//! Verification of whole files.

use std::sync::Arc;
use std::time::Instant;

use margay_eval::Evaluator;
use margay_ir::FunId;
use margay_prover::{Prover, Verdict};
use margay_syntax::{Loaded, SourceFile};

use crate::{Error, Event, FunctionResult, Report, Settings, Status, explain, select, watchdog};

/// Proves the contracts and the termination of the selected functions, or finds inputs that break them.
pub fn verify(files: Vec<SourceFile>, settings: &Settings) -> Result<Report, Error> {
    let settings = &settings.with_solvers_ready(1);

    watchdog::on_large_stack(|| {
        let loaded = margay_syntax::load(files.clone())?;

        let program = &loaded.program;
        let evaluator = Evaluator::new(Arc::new(program.clone()));
        let mut options = settings.prover_options();
        options.digs_deep = true;
        let mut prover = Prover::new(&evaluator, options);

        let selected = select::with_obligations(program, &settings.functions)?;

        // Callees go first, so that their proofs do not use up the time of their callers.
        let mut results = Vec::new();
        for id in evaluator
            .call_graph()
            .closure(selected.iter().copied())
            .into_iter()
            .filter(|id| selected.contains(id))
            .take_while(|_| !settings.cancel.is_cancelled())
        {
            (settings.observer)(Event::Started { function: &program[id].display_name() });
            (settings.observer)(Event::Proving);

            let started = Instant::now();
            let verdict =
                watchdog::with_timeout(settings, settings.timeout, |cancel| prover.verify(id, cancel));
            let mut result = FunctionResult {
                seconds: started.elapsed().as_secs_f64(),
                ..result_of(&loaded, id, &verdict)
            };

            if settings.cancel.is_cancelled() && result.status == Status::Unknown {
                (result.reason, result.place) = (Some("interrupted".into()), None);
            }

            (settings.observer)(Event::Finished(&result));
            results.push(result);
        }

        // Code that was not read must not pass for valid.
        for result in FunctionResult::skipped(&loaded).filter(|_| settings.functions.is_empty()) {
            (settings.observer)(Event::Finished(&result));
            results.push(result);
        }
        Ok(Report::new(&loaded, results))
    })
}

fn result_of(loaded: &Loaded, id: FunId, verdict: &Verdict) -> FunctionResult {
    let mut result = FunctionResult::new(loaded, id, Status::Unknown);

    match verdict {
        Verdict::Unsupported(cause) => return FunctionResult::unsupported(loaded, id, cause),
        Verdict::Proved(_) => result.status = Status::Valid,
        Verdict::Refuted(counterexample) => {
            result.status = Status::Invalid;
            explain::refutation(loaded, id, counterexample, &mut result);
        }
        _ => {}
    }
    explain::proof(loaded, id, verdict, &mut result);
    result
}
