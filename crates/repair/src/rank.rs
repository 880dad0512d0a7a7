//! Which of several repairs the author would most likely have made.

use std::sync::Arc;

use itertools::Itertools;
use margay_eval::{Handle, Machine, Stop, Test};
use margay_ir::{Cancel, Expr, FunId, Kind, Op, Pattern};
use margay_ste::Session;

use crate::distance::{CHANGE, depth_of_change, distance};
use crate::focus::replaced;

/// Smaller is better. Fields are compared in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank {
    /// The size of the edit, with charges for what it leaves unused, and for changing right answers.
    cost: usize,
    /// Tests that the old code passed, and on which the new code gives another result.
    disagreements: usize,
    size: usize,
    /// A change around a call disturbs less than one to its arguments.
    depth: usize,
    /// Calls that are added or dropped.
    calls: usize,
    /// Pairs of variables that appear in another order than they were bound in.
    inversions: usize,
}

impl Rank {
    /// The size of the edit: 2 for each node that is changed or added.
    pub fn cost(&self) -> usize {
        self.cost
    }

    /// Whether no edit can be smaller.
    pub fn is_minimal(&self) -> bool {
        self.cost <= CHANGE
    }

    /// Whether the edit is larger than `other` by more than one changed node.
    pub fn is_far_behind(&self, other: &Rank) -> bool {
        self.cost > other.cost + CHANGE
    }
}

/// What an edit costs more for each branch that it cuts off. The author wrote it for a reason.
const DEAD_BRANCH: usize = 6;

/// What a call to one of the [`specifiers`] adds to the cost of an edit.
const COPYING_THE_SPECIFICATION: usize = 8;

/// The functions that the contract relies on and the body does not. Code that calls one tends to
/// restate the contract instead of computing anything.
pub fn specifiers(session: &Session) -> Vec<FunId> {
    let (program, graph) = (session.evaluator.program(), session.evaluator.call_graph());
    let function = &program[session.function];

    let in_body = function.body.iter().flat_map(|body| program.callees(body)).collect_vec();
    let in_contract = graph.closure(function.post.iter().flat_map(|post| program.callees(&post.condition)));
    in_contract
        .into_iter()
        .filter(|id| *id != session.function && !in_body.contains(id) && graph.is_recursive(*id))
        .collect()
}

/// What decides which branch a node takes.
#[derive(Default, PartialEq)]
struct Decider {
    values: Vec<Expr>,
    patterns: Vec<Pattern>,
}

/// The decider of `node`, and its branches.
fn fork(node: &Expr) -> (Decider, Vec<Expr>) {
    match node.kind() {
        Kind::Op(Op::If, parts) => {
            (Decider { values: parts[..1].to_vec(), patterns: Vec::new() }, parts[1..].to_vec())
        }
        Kind::Match(scrutinee, cases) => {
            let guards = cases.iter().flat_map(|case| &case.guard);
            let decider = Decider {
                values: [scrutinee].into_iter().chain(guards).cloned().collect(),
                patterns: cases.iter().map(|case| case.pattern.clone()).collect(),
            };
            (decider, cases.iter().map(|case| case.body.clone()).collect())
        }
        _ => Default::default(),
    }
}

pub struct Ranker {
    machine: Machine,
    function: FunId,
    old: Expr,
    specifiers: Vec<FunId>,
    inputs: Vec<Vec<Handle>>,
    /// Each test that the old code passes, with its result.
    right_answers: Vec<(Vec<Handle>, Handle)>,
}

impl Ranker {
    pub fn new(session: &Session, tests: &[Arc<Test>], cancel: &Cancel) -> Self {
        let (function, mut machine) = (session.function, session.evaluator.machine().with_cancel(cancel));
        let old = session.evaluator.program()[function].body.clone().unwrap_or_else(Expr::unit);

        let inputs = tests.iter().map(|test| machine.import_all(&test.inputs)).collect_vec();
        let right_answer =
            |args: &Vec<Handle>| machine.call(function, args).ok().map(|answer| (args.clone(), answer));
        let right_answers = inputs.iter().filter_map(right_answer).collect();
        Self { machine, function, old, specifiers: specifiers(session), inputs, right_answers }
    }

    /// The branches that no test gets to, where `body` decides otherwise than the old code.
    fn dead_branches(&mut self, body: &Expr) -> usize {
        let known: Vec<Decider> = self.old.find_all(|_| true).iter().map(|node| fork(node).0).collect();
        let forks = body
            .find_all(|_| true)
            .iter()
            .map(fork)
            .filter(|(deciders, _)| !known.contains(deciders))
            .collect_vec();

        let is_dead = |branch: &Expr| {
            let probe = replaced(body, std::slice::from_ref(branch), &[Expr::hole(branch.ty().clone())]);
            self.machine.replace_body(self.function, &probe);
            self.inputs.iter().all(|args| self.machine.call(self.function, args) != Err(Stop::Hole))
        };
        forks.into_iter().flat_map(|(_, branches)| branches).filter(is_dead).count()
    }

    /// The rank of `body` as the function's new body.
    pub fn rank(&mut self, body: &Expr) -> Rank {
        let dead_branches = self.dead_branches(body);
        self.machine.replace_body(self.function, body);
        let disagreements = self
            .right_answers
            .iter()
            .filter(|(args, answer)| self.machine.call(self.function, args).is_ok_and(|own| own != *answer))
            .count();

        let mentioned = |code: &Expr| {
            code.find_all(|inner| inner.as_var().is_some())
                .iter()
                .filter_map(|inner| inner.as_var().map(|var| var.id))
                .collect_vec()
        };
        let calls =
            |code: &Expr| code.find_all(|inner| matches!(inner.as_op(), Some((Op::Call(..), _)))).len();
        let program = self.machine.evaluator().program();
        let callees = program.callees(body);
        let lost_callees = program.callees(&self.old).iter().filter(|&id| !callees.contains(id)).count();
        let (before, after) = (mentioned(&self.old), mentioned(body));

        Rank {
            cost: distance(&self.old, body)
                + before.iter().unique().filter(|id| !after.contains(id)).count()
                + CHANGE * lost_callees
                + DEAD_BRANCH * dead_branches
                + usize::from(disagreements > 0)
                + COPYING_THE_SPECIFICATION
                    * self.specifiers.iter().filter(|id| callees.contains(*id)).count(),
            disagreements,
            size: body.size(),
            depth: depth_of_change(&self.old, body),
            calls: calls(body).abs_diff(calls(&self.old)),
            inversions: after.iter().tuple_combinations().filter(|(a, b)| a > b).count(),
        }
    }
}
