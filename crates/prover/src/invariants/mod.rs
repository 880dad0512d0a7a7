//! The invariants of loops and of local functions without a contract: guess many, test them, and keep the largest
//! set that the solver finds inductive.
//!
//! What is kept becomes a contract, which is then proved like any other. So no proof rests on this module.

mod bounds;
mod families;
mod guesses;
mod samples;

use std::sync::Arc;

use indexmap::IndexSet;
use itertools::Itertools;
use margay_eval::Evaluator;
use margay_ir::{CallGraph, Cancel, Check, Expr, FunId, Op, Postcondition, Program, Span, Var};
use margay_solver::{Budget, Error, Launcher, Obligation, Outcome, Query, Refute, Solver, Theory};

use crate::encodings::Encoding;
use crate::prover::{Attempt, Safety};

const BUDGET: Budget = Budget { rounds: 2, unfoldings: 30, steps: 200_000, refute: Refute::Never };

/// No file has this number. A span with it says which guess a check belongs to.
const GUESSES: u32 = u32::MAX;

/// Each guess costs the solver time, so those of a stage are tried only if the earlier ones do not suffice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Stage {
    /// The user's invariant, and that the condition is false at the end.
    Stated,
    Bounds,
    Progress,
}

/// What may hold of a loop or a local function.
#[derive(Clone)]
struct Guess {
    stage: Stage,
    subject: FunId,
    /// Speaks of its parameters, and of `result`.
    claim: Expr,
    /// Present if it is a postcondition.
    result: Option<Var>,
}

/// `function`, and then what it reaches through the functions that pass `test`, each after a caller.
fn with_callees(graph: &CallGraph, function: FunId, test: impl Fn(FunId) -> bool) -> Vec<FunId> {
    let (mut found, mut next) = (IndexSet::from([function]), 0);

    while let Some(&host) = found.get_index(next) {
        found.extend(graph.callees(host).iter().filter(|&&callee| test(callee)));
        next += 1;
    }

    found.into_iter().collect()
}

/// The loops that are written in `function`.
pub(crate) fn loops_of(program: &Program, graph: &CallGraph, function: FunId) -> Vec<FunId> {
    with_callees(graph, function, |id| program[id].flags.is_loop).split_off(1)
}

/// The outermost function that leads to `function`, and then all the loops and local functions that it runs.
pub(crate) fn family_of(program: &Program, graph: &CallGraph, function: FunId) -> Vec<FunId> {
    let family = |owner: FunId| with_callees(graph, owner, |id| program[id].flags.local);
    let owners =
        program.function_ids().filter(|&id| program[function].flags.local && !program[id].flags.local);

    owners.map(family).find(|found| found.contains(&function)).unwrap_or_else(|| family(function))
}

/// The search for the invariants in one family.
pub(crate) struct Inference {
    plain: Arc<Program>,
    family: Vec<FunId>,
    guesses: Vec<Guess>,
}

impl Inference {
    /// `None` if a test fails, so that no proof could use them.
    pub fn new(evaluator: &Evaluator, family: &[FunId], cancel: &Cancel) -> Option<Self> {
        let guesses = samples::tested_guesses(evaluator, family, cancel)?;

        Some(Self { plain: evaluator.program().clone(), family: family.to_vec(), guesses })
    }

    /// The stages that have guesses of their own, and the first in any case.
    pub fn stages(&self) -> Vec<Stage> {
        self.guesses.iter().map(|guess| guess.stage).chain([Stage::Stated]).sorted().dedup().collect()
    }

    /// The program with those guesses up to `stage` that hold together, as contracts.
    pub fn program_at(&self, stage: Stage, launcher: &Launcher, theory: &Theory, cancel: &Cancel) -> Program {
        let mut guesses: Vec<Guess> =
            self.guesses.iter().filter(|guess| guess.stage <= stage).cloned().collect();

        while !guesses.is_empty() {
            let trial = Evaluator::new(Arc::new(with_checks(&self.plain, &self.family, &guesses)));
            let mut solver = Solver::new(launcher.clone(), &trial, cancel);
            let broken =
                self.family.iter().map(|&member| unproved(&mut solver.query(theory.clone()), member));

            match broken.collect::<Result<Vec<_>, _>>().map(|each| each.concat()) {
                Ok(broken) if broken.is_empty() => break,
                Ok(broken) => {
                    guesses = (0..)
                        .zip(guesses)
                        .filter(|(number, _)| !broken.contains(number))
                        .map(|(_, guess)| guess)
                        .collect()
                }
                Err(_) => guesses.clear(),
            }
        }

        tracing::debug!(?stage, kept = ?guesses.iter().map(|guess| &guess.claim).collect::<Vec<_>>(), "invariants");
        with_contracts((*self.plain).clone(), &guesses)
    }
}

impl Attempt<'_> {
    /// Whether a short attempt proves the whole `family`. Nothing is kept of it, as its contracts may change.
    pub(crate) fn is_proved_at_once(&mut self, family: &[FunId]) -> bool {
        for id in self.graph.closure(family.iter().copied()) {
            if !family.iter().any(|&member| self.graph.reaches(id, member)) {
                self.analyse(id);
            }
        }

        self.encoding = Encoding::Integers;

        let recursive: Vec<FunId> =
            family[1..].iter().copied().filter(|&member| self.graph.is_recursive(member)).collect();

        family
            .iter()
            .rev()
            .all(|&member| matches!(self.discharge(member, &[], &[], BUDGET), Safety::Proved(_)))
            && recursive.into_iter().all(|member| self.decrease(member, &[]).is_ok())
    }
}

/// The numbers of the guesses that `member` is not shown to establish.
fn unproved(query: &mut Query, member: FunId) -> Result<Vec<u32>, Error> {
    let (obligations, _) = query.run(member, &[], &[])?;
    let mut pending: Vec<Vec<Obligation>> =
        vec![obligations.into_iter().filter(|own| own.span.file == GUESSES).collect()];
    let (mut broken, mut rounds) = (Vec::new(), BUDGET.rounds);

    while let Some(mut open) = pending.pop() {
        open.retain(|own| !broken.contains(&own.span.start));

        let ids: Vec<_> = open.iter().map(|own| own.id).collect();

        // Later searches have the unfoldings of the first.
        let budget = Budget { rounds: std::mem::take(&mut rounds), ..BUDGET };
        let Outcome::Unknown(suspects) = query.search(&ids, budget, &mut |_| false)? else { continue };

        // Without a model, it is not known which of them is to blame.
        if (query.ran_out_of_steps() || suspects.is_empty()) && open.len() > 1 {
            pending.extend(open.chunks(open.len().div_ceil(2)).map(<[_]>::to_vec));
        } else {
            broken.extend(
                open.iter()
                    .filter(|own| open.len() == 1 || suspects.contains(&own.id))
                    .map(|own| own.span.start),
            );
            pending.push(open);
        }
    }

    Ok(broken)
}

fn with_contracts(mut program: Program, guesses: &[Guess]) -> Program {
    for Guess { subject, claim, result, .. } in guesses {
        let may_fail = |code: &Expr| match code.as_op() {
            Some((Op::Call(callee, _), _)) => program[*callee].pre.is_some(),
            other => matches!(other, Some((Op::Div | Op::Rem | Op::Field(..) | Op::Lookup, _))),
        };

        let is_total = !claim.exists(may_fail);
        let function = &mut program[*subject];

        match result {
            // What the precondition says of a captured `xs(i)` needs the bounds of `i`.
            None if is_total => function.pre = Some(claim.clone().and(function.precondition())),
            None => function.pre = Some(function.precondition().and(claim.clone())),
            Some(result) => {
                let earlier = function.post.take().map_or(Expr::boolean(true), |post| post.condition);

                function.post =
                    Some(Postcondition { result: result.clone(), condition: earlier.and(claim.clone()) });
            }
        }
    }

    program
}

/// The program that assumes all `guesses`, and has a check of its own for each.
fn with_checks(program: &Program, family: &[FunId], guesses: &[Guess]) -> Program {
    let mut trial = program.clone();

    let checking = |subject: FunId, is_at_end: bool, values: &[(Var, Expr)], rest: Expr| {
        let own = guesses
            .iter()
            .enumerate()
            .filter(|(_, guess)| guess.subject == subject && guess.result.is_some() == is_at_end);

        own.rfold(rest, |rest, (number, guess)| {
            let span = Span { file: GUESSES, start: number as u32, end: number as u32 + 1 };
            let claim = guess.claim.substitute(values).transform(&mut |inner| inner.at(span));

            Expr::op(Op::Assert(Check::LoopInvariant), vec![claim, rest.clone()], rest.ty().clone()).at(span)
        })
    };

    for &member in family {
        let mut function = program[member].clone();

        function.map_code(|code| {
            code.transform(&mut |inner| match inner.as_op() {
                Some((&Op::Call(callee, _), args)) if family.contains(&callee) => checking(
                    callee,
                    false,
                    &program[callee].params.iter().cloned().zip(args.iter().cloned()).collect::<Vec<_>>(),
                    inner.clone(),
                ),
                _ => inner,
            })
        });

        let result =
            guesses.iter().filter(|guess| guess.subject == member).find_map(|guess| guess.result.as_ref());

        if let Some((result, body)) = result.zip(function.body.as_mut()) {
            *body = Expr::let_in(result.clone(), body.clone(), checking(member, true, &[], result.expr()));
        }

        trial[member] = function;
    }

    with_contracts(trial, guesses)
}
