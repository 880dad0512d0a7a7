//! Repair of whole files: which functions are broken, and what is reported of each.

mod function;

use std::sync::Arc;

use margay_eval::Evaluator;
use margay_ir::{Cancel, FunId};
use margay_prover::{Prover, Verdict};
use margay_repair::{Evidence, Symptom};
use margay_syntax::{Loaded, SourceFile};

use crate::editing::{self, Outcome};
use crate::judge::Accepted;
use crate::{Error, FunctionResult, Report, Settings, Status, explain, select, session, watchdog};

/// Mends the selected functions that break their contracts. Callees come first, so no caller is blamed for them.
pub fn repair(files: Vec<SourceFile>, settings: &Settings) -> Result<Report, Error> {
    watchdog::on_large_stack(|| {
        let loaded = margay_syntax::load(files)?;
        settings.check_solver()?;

        let selected = select::with_obligations(&loaded.program, &settings.functions)?;
        Ok(editing::edit_each(loaded, &selected, settings, |loaded, id, cancel| {
            repair_function(loaded, id, settings, cancel)
        }))
    })
}

fn repair_function(loaded: &Loaded, id: FunId, settings: &Settings, cancel: &Cancel) -> Outcome {
    let (program, evaluator) = (&loaded.program, Evaluator::new(Arc::new(loaded.program.clone())));
    if let Some(cause) = evaluator
        .call_graph()
        .closure([id])
        .iter()
        .rev()
        .find_map(|&other| program[other].unsupported.as_ref())
    {
        return (FunctionResult::unsupported(loaded, id, cause), None);
    }

    let mut evidence = Evidence::gather(&evaluator, id, cancel);
    let mut result = FunctionResult::new(loaded, id, Status::Unknown);
    let mut prover = Prover::new(&evaluator, settings.prover_options());

    // The prover finds the failures that tests miss, and makes the first one small. It has nothing to say of a loop.
    match evidence.failing.first() {
        Some((args, Symptom::Loops)) => result.counterexample = Some(explain::arguments(loaded, id, args)),
        first => match first
            .and_then(|(args, _)| prover.counterexample(id, args, cancel))
            .map_or_else(|| prover.verify(id, cancel), Verdict::Refuted)
        {
            Verdict::Refuted(counterexample) => {
                explain::refutation(loaded, id, &counterexample, &mut result);
                evidence.add(counterexample.args);
            }
            verdict => {
                result.status =
                    if matches!(verdict, Verdict::Proved(_)) { Status::Correct } else { Status::Unknown };
                explain::proof(loaded, id, &verdict, &mut result);
                return (result, None);
            }
        },
    }

    let symptom = result.reason.take().unwrap_or_else(|| "it does not seem to terminate".into());
    let found = if program[id].has_holes() {
        Err("it has holes, which `margay synth` fills".into())
    } else if program[id].is_law() {
        Err("the body of a function that `holds` is its contract, and is not edited".into())
    } else if evidence.breaks_precondition() {
        Err("the `require` itself fails to evaluate, and is not edited".into())
    } else if evidence.failing.is_empty() {
        Err("the failure is in another function, or too slow to serve as a test".into())
    } else {
        function::mend(
            loaded,
            session::session(loaded, &evaluator, id, settings),
            evidence.tests(),
            settings,
            cancel,
        )
    };

    match found {
        Ok((Accepted { result: mended, edited }, faults)) => {
            let mended = FunctionResult {
                counterexample: result.counterexample,
                failing_call: result.failing_call,
                symptom: Some(symptom),
                faults,
                ..mended
            };
            (mended, Some(edited))
        }
        Err(reason) => (
            FunctionResult {
                status: Status::Failed,
                reason: Some(reason),
                symptom: Some(symptom),
                place: None,
                ..result
            },
            None,
        ),
    }
}
