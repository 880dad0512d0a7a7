//! Repair of whole files: which functions are broken, and what is reported of each.

mod function;
mod loops;

use std::sync::Arc;

use margay_eval::Evaluator;
use margay_ir::{Cancel, FunId, Function, guarded};
use margay_prover::{Prover, Verdict};
use margay_repair::{Evidence, Symptom};
use margay_syntax::{Loaded, SourceFile};

use crate::editing::{self, Outcome};
use crate::judge::Accepted;
use crate::recovery::Task;
use crate::{Error, FunctionResult, Report, Settings, Status, explain, load, select, session, watchdog};

/// Mends the selected functions that break their contracts. Callees come first, so no caller is blamed for them.
pub fn repair(files: Vec<SourceFile>, settings: &Settings) -> Result<Report, Error> {
    if let Some(worker) = &settings.worker {
        return worker.run(Task::Repair, &files, settings);
    }

    let settings = &settings.with_solvers_ready(1);

    watchdog::on_large_stack(|| {
        let loaded = load::input(&files, settings)?;

        let selected = select::with_obligations(&loaded.program, &settings.functions)?;
        editing::edit_each(loaded, &selected, settings, Status::Unknown, repair_function)
    })
}

fn repair_function(loaded: &Loaded, id: FunId, settings: &Settings, cancel: &Cancel) -> Outcome {
    let (program, evaluator) = (&loaded.program, Evaluator::new(Arc::new(loaded.program.clone())));
    if let Some(cause) = evaluator.call_graph().unsupported(program, id) {
        return (FunctionResult::unsupported(loaded, id, cause), None);
    }

    let mut evidence = Evidence::gather(&evaluator, id, cancel);
    let mut result = FunctionResult::new(loaded, id, Status::Unknown);
    let mut prover = Prover::new(&evaluator, settings.prover_options(program));

    let mut failing: Vec<_> = evidence.failing.iter().take(1).map(|(args, _)| args.clone()).collect();

    // The prover finds the failures that tests miss, and makes the first one small. It has nothing to say of a loop.
    match evidence.failing.first() {
        Some((args, Symptom::Loops)) => result.counterexample = Some(explain::arguments(loaded, id, args)),
        first => match guarded(|| {
            let shrunk = first.and_then(|(args, _)| prover.counterexample(id, args, cancel));
            shrunk.map_or_else(|| prover.verify(id, cancel), Verdict::Refuted)
        }) {
            Err(panic) => return (explain::prover_panic(result, &panic), None),
            Ok(Verdict::Refuted(counterexample)) => {
                explain::refutation(loaded, id, &counterexample, &mut result);
                failing.push(counterexample.args.clone());
                evidence.add(counterexample.args);
            }
            Ok(verdict) => {
                result.status =
                    if matches!(verdict, Verdict::Proved(_)) { Status::Correct } else { Status::Unknown };
                explain::proof(loaded, id, &verdict, &mut result);
                return (result, None);
            }
        },
    }

    result.symptom = Some(result.reason.take().unwrap_or_else(|| "it does not seem to terminate".into()));
    (result.status, result.place) = (Status::Failed, None);
    if let Some(obstacle) = obstacle(&program[id], &mut evidence) {
        return (FunctionResult { reason: Some(obstacle.into()), ..result }, None);
    }

    let mended = guarded(|| loops::mend(loaded, &evaluator, id, failing, settings, cancel)).ok().flatten().or_else(|| {
        if evidence.failing.is_empty() {
            result.reason = Some("the failure is in another function, or in a loop that no small edit mends, or too slow to serve as a test".into());
            return None;
        }

        let session = session::session(loaded, &evaluator, id, settings);

        function::mend(loaded, session, evidence.tests(), settings, cancel, &mut result)
    });

    let Some((Accepted { result: mended, edited }, faults)) = mended else { return (result, None) };

    let FunctionResult { counterexample, failing_call, symptom, warnings, trace, .. } = result;
    (
        FunctionResult { counterexample, failing_call, symptom, warnings, trace, faults, ..mended },
        Some(edited),
    )
}

/// Why a function that fails is not edited.
fn obstacle(function: &Function, evidence: &mut Evidence) -> Option<&'static str> {
    if function.has_holes() {
        Some("it has holes, which `margay synth` fills")
    } else if function.is_law() {
        Some("the body of a function that `holds` is its contract, and is not edited")
    } else if evidence.breaks_precondition() {
        Some("the `require` itself fails to evaluate, and is not edited")
    } else {
        None
    }
}
