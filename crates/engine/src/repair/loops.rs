//! Slips in and around loops. Each loop is a function of its own, so the search, which edits one body, misses them.

use std::sync::Arc;

use itertools::Itertools;
use margay_eval::{Evaluator, InputPlan, Stop, Value, inputs};
use margay_ir::{Cancel, Expr, FunId, Op, Program};
use margay_syntax::{Edit, Loaded, Patch};

use super::function::{Mended, proposal};
use crate::journal::Journal;
use crate::judge::{Judgement, judge};
use crate::{Settings, polish};

const TESTS: InputPlan = InputPlan { count: 60, largest: 5, seed: 13, edges: false };

/// In calls, for one test. Many edits make a loop endless.
const FUEL: u64 = 20_000;

/// Each is loaded and proved, which costs far more than its tests.
const MOST_JUDGED: usize = 12;

/// An edit that passes the tests with less than this share of the calls of another has probably dropped work.
const LEAST_SHARE_OF_WORK: f64 = 0.7;

/// An edit that passes all tests, with the number of calls that they take.
struct Candidate {
    patch: Patch,
    work: u64,
}

/// The smallest change of one node, in `id` or one of its loops, that the judge accepts. `failing` are known inputs.
pub fn mend(
    loaded: &Loaded,
    evaluator: &Evaluator,
    id: FunId,
    failing: Vec<Vec<Value>>,
    settings: &Settings,
    cancel: &Cancel,
) -> Option<Mended> {
    let (program, graph) = (&loaded.program, evaluator.call_graph());
    let is_own_loop =
        |&other: &FunId| program[other].flags.is_loop && loaded.extent(id).contains(program[other].span);
    let loops: Vec<FunId> = graph.closure([id]).into_iter().filter(is_own_loop).collect();

    if loops.is_empty() {
        return None;
    }

    let runner = Evaluator::new(Arc::new(without_contexts(program, &loops)));
    let mut original = runner.machine().with_fuel(FUEL).with_cancel(cancel);
    let mut tests = [failing, inputs(evaluator, id, TESTS)].concat();

    // Those that fail come first, since they refute most edits.
    tests.sort_by_cached_key(|args| original.returns(id, args));

    let members = loops.iter().copied().chain([id]);
    let mut candidates: Vec<Candidate> =
        members.flat_map(|member| passing_edits(loaded, &runner, id, member, &tests, cancel)).collect();
    let most_work = candidates.iter().map(|candidate| candidate.work).max()?;

    candidates.sort_by_cached_key(|Candidate { patch, work }| {
        let distance = |edit: &Edit| strsim::levenshtein(loaded.sources.text(edit.span), &edit.text);
        let drops_work = (*work as f64) < LEAST_SHARE_OF_WORK * most_work as f64;

        (drops_work, patch.edits.iter().map(distance).sum::<usize>(), most_work - work)
    });

    candidates.into_iter().take(MOST_JUDGED).take_while(|_| !cancel.is_cancelled()).find_map(
        |Candidate { patch, .. }| {
            let (proposal, faults) = proposal(loaded, patch);

            match judge(loaded, id, proposal, settings, &Journal::new(settings), cancel) {
                Judgement::Accepted(accepted) => Some((*accepted, faults)),
                Judgement::Rejected(_) => None,
            }
        },
    )
}

/// The precondition of a loop restates the code before it, and so would be false after an edit there.
fn without_contexts(program: &Program, loops: &[FunId]) -> Program {
    let mut program = program.clone();

    loops.iter().for_each(|&id| program[id].pre = None);
    program
}

/// How many comparisons in `code` always give the same, as `0 < 0` and `i < i` do.
fn idle_comparisons(code: &Expr) -> usize {
    let is_idle = |inner: &Expr| match inner.as_op() {
        Some((Op::Lt | Op::Le | Op::Gt | Op::Ge | Op::Eq | Op::Ne, [left, right])) => {
            left == right || inner.free_vars().is_empty()
        }
        _ => false,
    };

    code.find_all(is_idle).len()
}

/// The edits of `member` with which `id` passes all `tests`.
fn passing_edits(
    loaded: &Loaded,
    runner: &Evaluator,
    id: FunId,
    member: FunId,
    tests: &[Vec<Value>],
    cancel: &Cancel,
) -> Vec<Candidate> {
    let program = runner.program();
    let edits = margay_repair::problem(program, member)
        .map(|problem| margay_repair::small_edits(program, &problem, &[]));

    let candidate = |body: &Expr| {
        let patch = loaded.writer().patch(member, body, &polish::with_constants_folded)?;
        let mut machine = runner.machine().with_fuel(FUEL).with_cancel(cancel);

        machine.replace_body(member, body);

        let passes = |args: &Vec<Value>| {
            let handles = machine.import_all(args);

            matches!(machine.call(id, &handles), Ok(_) | Err(Stop::Hole))
        };

        tests.iter().all(passes).then(|| Candidate { patch, work: machine.work() })
    };

    let idle = program[member].body.as_ref().map_or(0, idle_comparisons);

    edits
        .iter()
        .flatten()
        .filter(|body| idle_comparisons(body) <= idle)
        .unique()
        .take_while(|_| !cancel.is_cancelled())
        .filter_map(candidate)
        .collect_vec()
}
