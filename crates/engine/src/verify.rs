//! Verification of whole files.

use std::sync::Arc;
use std::time::Instant;

use margay_eval::Evaluator;
use margay_ir::{CallGraph, FunId, guarded};
use margay_prover::{Gap, Prover, Verdict};
use margay_syntax::{Loaded, SourceFile};

use crate::externs::Externs;
use crate::recovery::{Ledger, Step, Task};
use crate::{Error, Event, FunctionResult, Report, Settings, Status, explain, load, select, watchdog};

/// Proves the contracts and the termination of the selected functions, or finds inputs that break them.
pub fn verify(files: Vec<SourceFile>, settings: &Settings) -> Result<Report, Error> {
    if let Some(worker) = &settings.worker {
        return worker.run(Task::Verify, &files, settings);
    }

    let settings = &settings.with_solvers_ready(1);
    watchdog::on_large_stack(|| verify_loaded(&load::input(&files, settings)?, settings))
}

fn verify_loaded(loaded: &Loaded, settings: &Settings) -> Result<Report, Error> {
    let program = &loaded.program;
    let evaluator = Evaluator::new(Arc::new(program.clone()));

    // Callees go first, so that their proofs do not use up the time of their callers.
    let selected = select::with_obligations(program, &settings.functions)?;
    let callees_first = evaluator.call_graph().closure(selected.iter().copied()).into_iter();
    let steps: Vec<(Step, FunId)> =
        (0..).map(Step::Function).zip(callees_first.filter(|id| selected.contains(id))).collect();

    let mut ledger = Ledger::new(settings);
    let mut options = settings.prover_options(program);
    options.digs_deep = true;
    options.given_up =
        steps.iter().filter(|(step, _)| ledger.given_up.contains(step)).map(|&(_, id)| id).collect();
    let (mut prover, mut externs) =
        (Prover::new(&evaluator, options), Externs::new(loaded, &evaluator, settings));

    for (step, id) in steps.into_iter().take_while(|_| !settings.cancel.is_cancelled()) {
        if ledger.is_finished(step) {
            continue;
        }
        (settings.observer)(Event::Started { function: &program[id].display_name() });
        (settings.observer)(Event::Proving);

        let started = Instant::now();
        let outcome = ledger.run(step, settings.timeout, |cancel| {
            guarded(|| {
                let verdict = prover.verify(id, cancel);
                let mut result = result_of(loaded, evaluator.call_graph(), id, &verdict);
                if let Verdict::Open(_) = verdict {
                    explain::open_proof(loaded, id, &prover, cancel, &mut result);
                }
                externs.warn(id, &mut result, cancel);
                (result, matches!(verdict, Verdict::Open(Gap::Cancelled)))
            })
        });

        let unknown = || FunctionResult::new(loaded, id, Status::Unknown);
        let mut result = match outcome {
            Ok(Ok((result, is_cut_short))) => {
                ledger.given_up.extend(is_cut_short.then_some(step));
                result
            }
            Ok(Err(panic)) => explain::prover_panic(unknown(), &panic),
            Err(loss) => FunctionResult { reason: Some(loss.reason), seconds: loss.seconds, ..unknown() },
        };
        result.seconds += started.elapsed().as_secs_f64();

        if settings.cancel.is_cancelled() && result.status == Status::Unknown {
            (result.reason, result.place) = (Some("interrupted".into()), None);
        }

        (settings.observer)(Event::Finished(&result));
        ledger.results.push(result);
    }

    // Code that was not read must not pass for valid.
    for result in FunctionResult::skipped(loaded).filter(|_| settings.functions.is_empty()) {
        (settings.observer)(Event::Finished(&result));
        ledger.results.push(result);
    }
    Ok(Report::new(loaded, ledger.results))
}

fn result_of(loaded: &Loaded, graph: &CallGraph, id: FunId, verdict: &Verdict) -> FunctionResult {
    let mut result = FunctionResult::new(loaded, id, Status::Unknown);

    match verdict {
        Verdict::Unsupported(_) => {
            return FunctionResult::unsupported_in(loaded, graph, id).unwrap_or(result);
        }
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

#[cfg(test)]
mod tests {
    use margay_ir::{Expr, Op, Type};

    use super::*;

    #[test]
    fn a_panic_in_the_prover_is_a_warning_on_that_function() {
        let mut loaded = Loaded::from_text("object T { def broken: Int = 1; def sound: Int = 2 }").unwrap();
        let broken = loaded.function("broken").unwrap();
        loaded.program[broken].body = Some(Expr::op(Op::If, Vec::new(), Type::Int));

        let results = verify_loaded(&loaded, &Settings::default()).unwrap().results;
        assert_eq!([results[0].status, results[1].status], [Status::Unknown, Status::Valid]);
        assert!(results[0].warnings[0].starts_with("the prover panicked: index out of bounds"));
    }
}
