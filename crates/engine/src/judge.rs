//! The last word on a result. The search is not trusted: its edits are made, and the text is loaded again and proved.

use std::sync::Arc;

use margay_eval::{Evaluator, Value};
use margay_ir::{Cancel, FunId, Panicked, guarded};
use margay_prover::{Prover, Verdict};
use margay_syntax::{Edit, Loaded};

use crate::journal::Journal;
use crate::select::Identity;
use crate::{FunctionResult, Settings, Status, contracts, explain, load, watchdog};

/// A result, and the program with it in place.
pub struct Accepted {
    pub result: FunctionResult,
    pub edited: Loaded,
}

pub enum Judgement {
    Accepted(Box<Accepted>),
    /// With arguments on which it fails, if that is why.
    Rejected(Option<Vec<Value>>),
}

impl Judgement {
    /// Whether it is accepted on more than tests.
    pub fn is_final(&self) -> bool {
        matches!(self, Judgement::Accepted(accepted) if accepted.result.status != Status::Tested)
    }
}

/// New code for a function: the edits that put it there, its text, and its size.
pub struct Proposal {
    pub edits: Vec<Edit>,
    pub code: String,
    pub size: usize,
}

/// The text of `function` after `edits` that leave holes in it, if that type-checks.
pub fn sketch(
    loaded: &Loaded,
    function: FunId,
    edits: &[Edit],
    settings: &Settings,
    cancel: &Cancel,
) -> Option<String> {
    let edited = load::edited(loaded, edits, settings, cancel).ok()?;
    let id = Identity::of(&loaded.program, function).find(&edited.program)?;
    edited.program[id].has_holes().then(|| edited.definition(id))
}

pub fn judge(
    loaded: &Loaded,
    function: FunId,
    proposal: Proposal,
    settings: &Settings,
    journal: &Journal,
    cancel: &Cancel,
) -> Judgement {
    tracing::debug!("proving\n{}", proposal.code);
    let edited = match load::edited(loaded, &proposal.edits, settings, cancel) {
        Ok(edited) => edited,
        Err(refused) => {
            tracing::warn!(%refused, "a candidate does not type-check, and is skipped:\n{}", proposal.code);
            return Judgement::Rejected(None);
        }
    };
    let Some(id) = Identity::of(&loaded.program, function)
        .find(&edited.program)
        .filter(|&id| !edited.program[id].has_holes())
    else {
        return Judgement::Rejected(None);
    };

    // A proof of another contract than the user's is worth nothing.
    if let Err(change) = contracts::compare((loaded, function), (&edited, id)) {
        tracing::warn!("a candidate changes {change}, and is skipped:\n{}", proposal.code);
        return Judgement::Rejected(None);
    }

    let new = &edited.program[id];
    if new.flags.tail_recursive && !new.recurs_in_tail_position(id) {
        return Judgement::Rejected(None);
    }

    // A local function may now capture other variables, and its arguments then mean something else.
    let names = |loaded: &Loaded, id: FunId| {
        loaded.program[id].params.iter().map(|param| param.name.clone()).collect::<Vec<_>>()
    };
    let rejected = |args: Vec<Value>| {
        tracing::debug!(?args, "refuted");
        Judgement::Rejected((names(loaded, function) == names(&edited, id)).then_some(args))
    };

    let evaluator = Evaluator::new(Arc::new(edited.program.clone()));
    let (misbehaving, verdict) = test_and_prove(&evaluator, id, settings, journal, cancel);
    for panic in misbehaving.as_ref().err().into_iter().chain(verdict.as_ref().err()) {
        journal.warn(explain::panic_warning(panic));
    }

    let status = match (misbehaving, &verdict) {
        (Ok(Some(args)), _) => return rejected(args),
        (_, Ok(Verdict::Refuted(counterexample))) => return rejected(counterexample.args.clone()),
        (Ok(None), Ok(Verdict::Proved(_))) => Status::Proved,
        (Ok(None), Ok(Verdict::Assuming(..))) => Status::ProvedAssuming,
        (Ok(None), Ok(Verdict::Open(_)) | Err(_)) => Status::Tested,
        _ => return Judgement::Rejected(None),
    };

    let mut result = FunctionResult::new(&edited, id, status);
    match &verdict {
        Ok(verdict) => explain::proof(&edited, id, verdict, &mut result),
        Err(panic) => result = explain::prover_panic(result, panic),
    }
    explain::name_limit(cancel, &mut result);
    (result.code, result.size, result.definition) =
        (Some(proposal.code), Some(proposal.size), Some(edited.definition(id)));
    Judgement::Accepted(Box::new(Accepted { result, edited }))
}

/// Gives a `tested` result all the effort that `verify` would, in the time that is left. Returns whether it stands.
pub fn prove_at_length(
    edited: &Loaded,
    id: FunId,
    result: &mut FunctionResult,
    settings: &Settings,
    cancel: &Cancel,
) -> bool {
    let mut options = settings.prover_options(&edited.program);
    options.digs_deep = true;

    let mut prover = Prover::new(&Evaluator::new(Arc::new(edited.program.clone())), options);
    let Ok(verdict) = guarded(|| prover.verify(id, cancel)) else { return true };

    result.status = match &verdict {
        Verdict::Proved(_) => Status::Proved,
        Verdict::Assuming(..) => Status::ProvedAssuming,
        Verdict::Refuted(counterexample) => {
            let input = explain::assignments(&explain::arguments(edited, id, &counterexample.args));

            result.reason =
                Some(format!("the program that was found fails on an input that the search missed: {input}"));
            (result.status, result.place, result.faults) = (Status::Failed, None, Vec::new());
            (result.code, result.size, result.partial) = (None, None, result.definition.take());
            return false;
        }
        _ => {
            explain::open_proof(edited, id, &prover, cancel, result);
            return true;
        }
    };

    (result.reason, result.place) = (None, None);
    explain::proof(edited, id, &verdict, result);
    true
}

type Guarded<T> = Result<T, Panicked>;

/// Arguments on which tests saw the function misbehave, and the prover's verdict. The first cuts the second short.
fn test_and_prove(
    evaluator: &Evaluator,
    id: FunId,
    settings: &Settings,
    journal: &Journal,
    cancel: &Cancel,
) -> (Guarded<Option<Vec<Value>>>, Guarded<Verdict>) {
    let mut options = settings.prover_options(evaluator.program());
    options.memory = Some(journal.callees.clone());

    let prover = || Prover::new(evaluator, options.clone());
    let proving = cancel.child();

    // Tests refute most cheaply. They may run a little past the timeout, as `tested` promises them.
    let test = || {
        let late = || {
            watchdog::with_timeout(settings, watchdog::GRACE, |grace| prover().misbehaving_input(id, grace))
        };
        let found = prover().misbehaving_input(id, cancel).or_else(|| cancel.is_cancelled().then(late)?);
        found.inspect(|_| proving.cancel())
    };

    watchdog::side_by_side(settings.jobs > 1, || guarded(test), || guarded(|| prover().verify(id, &proving)))
}
