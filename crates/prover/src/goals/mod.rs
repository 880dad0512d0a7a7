//! Hands the checks that the solver leaves open to the inductive prover.

mod setup;
mod stuck;

use itertools::Itertools;
use margay_ir::{Check, Expr, FunId, Span};

use crate::kernel::{Site, Statement, Term, Theorem};
use crate::outline::arguments;
use crate::prover::{Attempt, Safety};
use crate::safety::FOR_CALLEES;
use crate::tactics::{FIRST_ROUNDS, Round, Search};
use crate::{Explanation, Gap};

/// The goals of one function, and the search that works on them.
pub(crate) struct Goals<'a> {
    function: FunId,
    search: Search<'a>,
    checks: Checks,
    /// The user's lemmas that might have helped, and are not proved.
    open_laws: Vec<FunId>,
}

struct Checks {
    sites: Vec<Site>,
    /// The whole postcondition as a statement about calls, if the function recurs and the logic has its equation.
    contract: Option<Statement>,
    proved: Vec<((Check, Span), Theorem)>,
}

impl<'a> Attempt<'a> {
    /// `None` if `id` does something that the kernel's logic lacks.
    pub(crate) fn goals(&mut self, id: FunId) -> Option<Goals<'a>> {
        let (mut search, known) = (self.search(id, true)?, self.invariants_of_parameters(id));
        let callee = search.logic.own_callee(id);
        let sites = search.logic.sites(callee, &known)?;
        let contract =
            self.graph.is_recursive(id).then(|| search.logic.contract_statement(callee, &known)).flatten();

        Some(Goals {
            function: id,
            search,
            checks: Checks { sites, contract, proved: Vec::new() },
            open_laws: Vec::new(),
        })
    }

    /// The first of `measures` that goes down at each call of `id` to itself, if nothing else calls it back.
    pub(crate) fn measure_by_goals(&mut self, id: FunId, measures: &[Expr]) -> Option<Expr> {
        // Building an instance runs its invariant and its `val`s, which the goals do not count as calls.
        let is_run_by_class = self.program[id].flags.initialises
            || self.program.classes.iter().any(|class| class.invariant == Some(id));
        if self.graph.group(id).len() > 1 || is_run_by_class || !self.program[id].decreases.is_empty() {
            return None;
        }

        let (mut search, known) = (self.search(id, false)?, self.invariants_of_parameters(id));
        let callee = search.logic.own_callee(id);
        let params = search.logic.params(callee);

        let plans = FIRST_ROUNDS.iter().cartesian_product(measures);
        self.with_solver(&mut search, |search| {
            plans.into_iter().find_map(|(round, measure)| {
                let term = search.logic.measure(callee, &params, measure)?;
                let statements = search.logic.decreases(callee, &known, term)?;

                statements
                    .iter()
                    .all(|statement| search.run(statement, round).is_some())
                    .then(|| measure.clone())
            })
        })
    }

    /// A solver takes milliseconds to start, so the search borrows the one that runs.
    fn with_solver<'s, T>(&mut self, search: &mut Search<'s>, work: impl FnOnce(&mut Search<'s>) -> T) -> T {
        search.cancel = self.cancel.clone();

        std::mem::swap(self.solver, &mut search.solver);
        let outcome = work(search);
        std::mem::swap(self.solver, &mut search.solver);
        outcome
    }

    fn parameter_names(&self, goals: &mut Goals) -> Vec<(Term, String)> {
        let callee = goals.search.logic.own_callee(goals.function);
        let names = self.program[goals.function].params.iter().map(|param| param.name.to_string());

        goals.search.logic.params(callee).into_iter().zip(names).collect()
    }

    /// Gives the search the user's lemmas.
    pub(crate) fn add_laws(&mut self, goals: &mut Goals) {
        let (laws, open): (Vec<FunId>, Vec<FunId>) =
            self.laws_for(goals.function).into_iter().partition(|&law| self.is_total(law));

        goals.open_laws = open;

        goals.search.logic.admit(self.graph.closure(laws.iter().copied()));
        laws.iter().for_each(|&law| goals.search.learn_law(law));
    }

    /// Proves the check that `gap` names, and each that the solver then leaves open. `gap` follows along.
    pub(crate) fn by_goals(
        &mut self,
        goals: Option<&mut Goals>,
        gap: &mut Gap,
        rounds: &[Round],
    ) -> Option<Explanation> {
        let goals = goals?;

        loop {
            let Gap::Obligation(check, span) = *gap else { return None };

            let Goals { search, checks, .. } = goals;
            let settled = self.with_solver(search, |search| checks.settle(search, (check, span), rounds));

            self.settled.extend(settled?.into_iter().map(|(check, span)| (goals.function, check, span)));

            match self.discharge_plainly(goals.function, FOR_CALLEES) {
                Safety::Proved(explanation) => {
                    let params = self.parameter_names(goals);
                    let arguments = arguments(&mut goals.search.logic.terms, &goals.checks.proved, &params);

                    return Some(Explanation { arguments, ..explanation });
                }
                Safety::Open(next @ Gap::Obligation(other, place)) if (other, place) != (check, span) => {
                    *gap = next
                }
                _ => return None,
            }
        }
    }
}

impl Checks {
    /// Proves each site of this check. Gives the checks of which no site is then open.
    fn settle(
        &mut self,
        search: &mut Search,
        (check, span): (Check, Span),
        rounds: &[Round],
    ) -> Option<Vec<(Check, Span)>> {
        let mut open: Vec<Site> =
            self.sites.iter().filter(|site| (site.check, site.span) == (check, span)).cloned().collect();
        let is_of_post = open.iter().all(|site| site.is_of_post);

        if open.is_empty() {
            return None;
        }

        for round in rounds {
            while let Some(theorem) = open.last().and_then(|site| search.run(&site.statement, round)) {
                self.proved.push(((check, span), theorem));
                open.pop();
            }
            if open.is_empty() {
                return Some(vec![(check, span)]);
            }

            if let Some(contract) = self.contract.as_ref().filter(|_| is_of_post)
                && let Some(theorem) = search.run_induction(contract, round)
            {
                let key = |site: &Site| (site.check, site.span);
                let is_whole =
                    |own: &(Check, Span)| self.sites.iter().all(|site| site.is_of_post || key(site) != *own);

                self.proved.push(((check, span), theorem));
                return Some(self.sites.iter().map(key).filter(is_whole).collect());
            }
        }
        None
    }
}
