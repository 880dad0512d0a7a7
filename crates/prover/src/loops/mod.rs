//! The invariants of loops: guess many, test them, and keep the largest set that the solver finds inductive.
//!
//! What is kept becomes the contract of the loop's function, which is then proved like any other. So no proof
//! rests on this module.

mod guesses;
mod samples;

use std::sync::Arc;

use indexmap::IndexSet;
use margay_eval::Evaluator;
use margay_ir::{CallGraph, Cancel, Check, Expr, FunId, Op, Postcondition, Program, Span, Var};
use margay_solver::{Budget, Error, Obligation, Outcome, Query, Refute, Solver, Theory};
use rustc_hash::FxHashSet;

use crate::Options;

const BUDGET: Budget = Budget { rounds: 3, unfoldings: 60, steps: 400_000, refute: Refute::Never };

/// No file has this number. A span with it says which guess a check belongs to.
const GUESSES: u32 = u32::MAX;

/// What may hold of a loop.
#[derive(Clone)]
struct Guess {
    subject: FunId,
    /// Speaks of the loop's parameters, and of `result`.
    claim: Expr,
    /// Present if it is about the end of the loop, and not about the start of each round.
    result: Option<Var>,
}

/// The loops that are written in `function`, each after the one around it.
pub(crate) fn loops_of(program: &Program, graph: &CallGraph, function: FunId) -> Vec<FunId> {
    let (mut found, mut next) = (IndexSet::from([function]), 0);

    while let Some(&host) = found.get_index(next) {
        found.extend(graph.callees(host).iter().filter(|&&callee| program[callee].flags.is_loop));
        next += 1;
    }

    found.into_iter().skip(1).collect()
}

/// The program with contracts for the loops of `owner`; `None` if a test fails, so that no proof can use them.
pub(crate) fn with_invariants(
    evaluator: &Evaluator,
    owner: FunId,
    options: &Options,
    theory: &Theory,
    cancel: &Cancel,
) -> Option<Program> {
    let program = &**evaluator.program();
    let family = [vec![owner], loops_of(program, evaluator.call_graph(), owner)].concat();
    let mut guesses = samples::tested_guesses(evaluator, &family, cancel)?;

    while !guesses.is_empty() {
        let trial = Evaluator::new(Arc::new(with_checks(program, &family, &guesses)));
        let mut solver = Solver::new(options.solver.clone(), &trial, cancel);
        let mut broken = FxHashSet::default();

        for &member in &family {
            broken.extend(unproved(&mut solver.query(theory.clone()), member).ok()?);
        }

        if broken.is_empty() {
            break;
        }

        guesses = (0..)
            .zip(guesses)
            .filter(|(number, _)| !broken.contains(number))
            .map(|(_, guess)| guess)
            .collect();
    }

    tracing::debug!(function = %program[owner].name, kept = ?guesses.iter().map(|guess| &guess.claim).collect::<Vec<_>>(), "loop invariants");
    Some(with_contracts(program.clone(), &guesses))
}

/// The numbers of the guesses that `member` is not shown to establish.
fn unproved(query: &mut Query, member: FunId) -> Result<Vec<u32>, Error> {
    let (obligations, _) = query.run(member, &[], &[])?;
    let mut pending: Vec<Vec<Obligation>> =
        vec![obligations.into_iter().filter(|own| own.span.file == GUESSES).collect()];
    let mut broken = Vec::new();

    while let Some(mut open) = pending.pop() {
        open.retain(|own| !broken.contains(&own.span.start));

        let ids: Vec<_> = open.iter().map(|own| own.id).collect();
        let Outcome::Unknown(suspects) = query.search(&ids, BUDGET, &mut |_| false)? else { continue };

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
    for Guess { subject, claim, result } in guesses {
        let function = &mut program[*subject];

        match result {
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
    let mut trial = with_contracts(program.clone(), guesses);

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
        let Some(body) = &program[member].body else { continue };

        let mut body = body.transform(&mut |inner| match inner.as_op() {
            Some((&Op::Call(callee, _), args)) if program[callee].flags.is_loop => checking(
                callee,
                false,
                &program[callee].params.iter().cloned().zip(args.iter().cloned()).collect::<Vec<_>>(),
                inner.clone(),
            ),
            _ => inner,
        });

        if let Some(post) = trial[member].post.as_ref().filter(|_| program[member].flags.is_loop) {
            body = Expr::let_in(post.result.clone(), body, checking(member, true, &[], post.result.expr()));
        }

        trial[member].body = Some(body);
    }

    trial
}
