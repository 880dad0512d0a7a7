//! That there is no endless chain of calls, by the size-change principle.
//!
//! Each function has candidate measures. For each call within a group of mutually recursive functions, a
//! graph records which measures go down, or at least not up. If every way to repeat calls for ever makes
//! some measure go down for ever, the group terminates. This covers lexicographic orders too.

mod knots;
mod measures;
mod size_change;

use std::sync::Arc;

use margay_ir::{Expr, FunId, Kind, Op, Span, Type, Var};
use margay_solver::{Budget, CallSite, Fact, Outcome, Query, Refute};

use crate::Gap;
use crate::prover::Attempt;
pub(crate) use knots::self_application;
use size_change::{Change, Graph};

const BUDGET: Budget = Budget { rounds: 3, unfoldings: 40, steps: 500_000, refute: Refute::Never };

/// Each may cost the inductive prover a second.
const MOST_MEASURES_AS_GOALS: usize = 3;

impl Attempt<'_> {
    /// The measures that show termination of the group of `id`; none if it is not recursive.
    pub(crate) fn termination(&mut self, id: FunId) -> Result<Vec<Expr>, Gap> {
        let group = self.graph.group(id);
        if let Some(span) = group.iter().find_map(|&member| self_application(self.program, member)) {
            return Err(Gap::SelfApplication(span));
        }
        if !self.graph.is_recursive(id) {
            return Ok(Vec::new());
        }

        // The outcome is the same for the whole group, but each member has measures of its own.
        let known = group
            .iter()
            .filter(|&&member| !self.is_trusted(member))
            .find_map(|member| self.knowledge.reports.get(member));
        if let Some(Err(gap @ Gap::Termination(_))) = known.map(|report| &report.termination) {
            return Err(gap.clone());
        }

        let mut gap = Gap::Cancelled;
        let leans_on_helpers =
            group.iter().flat_map(|&member| self.graph.callees(member)).any(|callee| !group.contains(callee));

        let with_lemmas = |attempt: &mut Self| {
            let lemmas = if leans_on_helpers { attempt.lemmas_for(id, false) } else { Vec::new() };

            (!lemmas.is_empty()).then(|| attempt.decrease(id, &lemmas).ok())?
        };

        let measures =
            self.with_each_encoding(id, |attempt| attempt.decrease(id, &[]).map_err(|open| gap = open).ok());

        let by_goals = |attempt: &mut Self| {
            let likeliest: Vec<Expr> =
                attempt.measures(id).into_iter().take(MOST_MEASURES_AS_GOALS).collect();
            attempt.measure_by_goals(id, &likeliest).map(|measure| vec![measure])
        };

        let measures = measures.or_else(|| self.with_each_encoding(id, with_lemmas));
        measures.or_else(|| leans_on_helpers.then(|| by_goals(self))?).ok_or(if self.cancel.is_cancelled() {
            Gap::Cancelled
        } else {
            gap
        })
    }

    /// Whether the result of a call may decide which calls the group of `id` makes, or with what.
    fn is_steered_by_calls(&self, id: FunId) -> bool {
        let group = self.graph.group(id);
        let is_own_call =
            |code: &Expr| matches!(code.as_op(), Some((Op::Call(callee, _), _)) if group.contains(callee));
        let steers = |code: &Expr| match code.kind() {
            Kind::Op(Op::Call(..), args) => {
                args.iter().any(|arg| arg.exists(|inner| matches!(inner.as_op(), Some((Op::Call(..), _)))))
            }
            Kind::Op(Op::If | Op::And | Op::Or | Op::Implies | Op::Assert(_), parts) => {
                parts[0].exists(is_own_call)
            }
            Kind::Let(_, value, rest) => value.exists(is_own_call) && rest.exists(is_own_call),
            Kind::Match(scrutinee, _) => scrutinee.exists(is_own_call),
            _ => false,
        };

        group.iter().any(|&member| {
            self.graph.callees(member).iter().any(|callee| !group.contains(callee))
                || self.program[member].code().any(|code| code.exists(steers))
        })
    }

    pub(crate) fn decrease(&mut self, id: FunId, lemmas: &[Arc<Fact>]) -> Result<Vec<Expr>, Gap> {
        let group = self.graph.group(id);
        let measures: Vec<Vec<Expr>> = group.iter().map(|&member| self.measures(member)).collect();
        let own = group.iter().position(|&member| member == id).unwrap_or(0);
        let longest = measures.iter().map(Vec::len).max().unwrap_or(0);

        // Unfolding would only slow the solver down.
        let budget = if self.is_steered_by_calls(id) { BUDGET } else { Budget { rounds: 0, ..BUDGET } };

        let mut calls: Vec<(Graph, Span)> = Vec::new();
        let mut compared = 0;

        // At first no solver is asked; then ever more measures are compared with its help.
        for limit in [0, 1, 2, 4, 8, usize::MAX].map(|limit| limit.min(longest)) {
            if limit == compared && !calls.is_empty() {
                continue;
            }

            let mut next = 0;
            for (caller, &member) in group.iter().enumerate() {
                let mut query = self.solver.query(self.theory(lemmas));
                query.run(member, &[], &[])?;

                for site in query.call_sites() {
                    let callee = group.iter().position(|&other| other == site.callee).unwrap_or(0);
                    if next == calls.len() {
                        calls.push((Graph::new(caller, callee), site.span));
                    }

                    let comparison =
                        Comparison { program: self.program, caller: member, site: &site, budget };
                    for (from, before) in measures[caller].iter().enumerate() {
                        for (to, after) in measures[callee].iter().enumerate() {
                            let is_due =
                                (compared..limit).contains(&from.max(to)) && (caller != callee || from == to);
                            let change = match comparison.plainly(&query, before, after) {
                                None if is_due => comparison.by_solver(&mut query, before, after),
                                plain => plain,
                            };
                            calls[next].0.add(from, to, change);
                        }
                    }
                    next += 1;
                }
            }

            compared = limit;
            if let Some(used) = size_change::terminates(calls.iter().map(|(graph, _)| graph), own) {
                return Ok(used.into_iter().map(|index| measures[own][index].clone()).collect());
            }
        }

        let stubborn = calls.iter().find(|(graph, _)| !graph.has_decrease()).or(calls.first());
        Err(if self.cancel.is_cancelled() {
            Gap::Cancelled
        } else {
            Gap::Termination(stubborn.map_or(self.program[id].span, |&(_, span)| span))
        })
    }
}

/// What a measure says of one parameter. Only the count of nodes is sure to be less for a part than for the whole.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Plain {
    Number,
    NodeCount,
    ElementCount,
}

/// Compares a measure of the caller with a measure of the callee, at one call.
struct Comparison<'a> {
    program: &'a margay_ir::Program,
    caller: FunId,
    site: &'a CallSite,
    budget: Budget,
}

impl Comparison<'_> {
    /// For measures that are one parameter each: whether the argument is that parameter or a part of it.
    fn plainly(&self, query: &Query, before: &Expr, after: &Expr) -> Option<Change> {
        let position = |measure: &Expr, function: FunId| {
            let (kind, subject) = match measure.as_op() {
                Some((Op::Size, [tree])) if matches!(tree.ty(), Type::Class(..) | Type::Tuple(_)) => {
                    (Plain::NodeCount, tree)
                }
                Some((Op::Size, [collection])) => (Plain::ElementCount, collection),
                _ => (Plain::Number, measure),
            };
            Some((
                kind,
                self.program[function].params.iter().position(|param| Some(param) == subject.as_var())?,
            ))
        };

        let ((kind, param), (callees_kind, arg)) =
            (position(before, self.caller)?, position(after, self.site.callee)?);
        match query.depth_within(self.site, arg, param)? {
            _ if kind != callees_kind => None,
            0 => Some(Change::NotUp),
            _ => (kind == Plain::NodeCount).then_some(Change::Down),
        }
    }

    fn by_solver(&self, query: &mut Query, before: &Expr, after: &Expr) -> Option<Change> {
        let callee = &self.program[self.site.callee];
        let mut fresh = self.program.fresh.clone();
        let types = margay_ir::TypeMap::new(&callee.type_params, &self.site.types);
        let args: Vec<Var> =
            callee.params.iter().map(|param| fresh.var("", types.apply(&param.ty))).collect();

        let after =
            callee.instantiate(after, &self.site.types, &args.iter().map(Var::expr).collect::<Vec<_>>());
        if before.ty() != after.ty() {
            return None;
        }

        // There are finitely many Ints. A BigInt counts as -1 wherever it is negative.
        let compare = |op: Op| Expr::relation(op, after.clone(), before.clone());
        let is_natural = |measure: &Expr| match measure.ty() {
            Type::BigInt => Expr::relation(Op::Ge, measure.clone(), Expr::number(0, Type::BigInt)),
            _ => Expr::boolean(true),
        };
        let claims = [
            (Change::Down, compare(Op::Lt).and(is_natural(before))),
            (Change::NotUp, compare(Op::Le).or(is_natural(&after).negated())),
        ];

        claims.into_iter().find_map(|(change, claim)| {
            let obligation = query.claim_at(self.site, &args, &claim).ok()?;
            matches!(query.search(&[obligation], self.budget, &mut |_| false), Ok(Outcome::Impossible))
                .then_some(change)
        })
    }
}
