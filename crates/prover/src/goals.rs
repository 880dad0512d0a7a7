//! Hands the checks that the solver leaves open to the inductive prover.

use margay_ir::{Check, Expr, FunId, Op, Span};
use margay_solver::Solver;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::encodings::{Encoding, encodings};
use crate::kernel::{Logic, Site, Statement, Theorem};
use crate::prover::{Attempt, Safety};
use crate::safety::FOR_CALLEES;
use crate::tactics::{Round, Search};
use crate::termination::self_application;
use crate::{Explanation, Gap};

/// The goals of one function, and the search that works on them.
pub(crate) struct Goals<'a> {
    function: FunId,
    search: Search<'a>,
    sites: Vec<Site>,
    /// The whole postcondition as a statement about calls, if the function recurs and the logic has its equation.
    contract: Option<Statement>,
    proved: Vec<Theorem>,
}

impl<'a> Attempt<'a> {
    /// `None` if `id` does something that the kernel's logic lacks.
    pub(crate) fn goals(&mut self, id: FunId) -> Option<Goals<'a>> {
        let (program, graph) = (self.program, self.graph);
        let involved = graph.closure([id]);

        if self.reading.compares_references
            || self.reading.sees_unspecified
            || involved.iter().any(|&own| self_application(program, own).is_some())
        {
            return None;
        }

        let total: FxHashSet<FunId> = involved.iter().copied().filter(|&own| self.is_total(own)).collect();
        let measures: FxHashMap<FunId, Vec<Expr>> = total
            .iter()
            .filter_map(|own| Some((*own, self.knowledge.reports.get(own)?.termination.clone().ok()?)))
            .collect();

        let mut logic = Logic::new(program, graph, total, self.reading.without_post.clone());
        let (callee, known) = (logic.own_callee(id), self.invariants_of_parameters(id));
        let sites = logic.sites(callee, &known)?;
        let contract = graph.is_recursive(id).then(|| logic.contract_statement(callee, &known)).flatten();

        let mut theory = self.theory(&[]);
        theory.prefers_integers = encodings(program, graph, id).contains(&Encoding::Integers);

        let solver = Solver::new(self.options.solver.clone(), self.evaluator, self.cancel);
        let mut search = Search::new(logic, id, (solver, theory), measures, self.cancel);
        search.checks_by_tests = !self.options.skips_tests;

        Some(Goals { function: id, search, sites, contract, proved: Vec::new() })
    }

    /// That the parameters of `id` meet their class invariants, unless `id` helps to decide one.
    fn invariants_of_parameters(&self, id: FunId) -> Vec<Expr> {
        let program = self.program;
        let mut known = Vec::new();

        for param in &program[id].params {
            for &class in program.constructors(&param.ty) {
                let invariants = program.invariants(class);
                let types: margay_ir::Types = param.ty.parts().into_iter().cloned().collect();

                if invariants.iter().all(|&own| !self.graph.closure([own]).contains(&id)) {
                    let calls = invariants.iter().map(|&own| {
                        Expr::op(Op::Call(own, types.clone()), vec![param.expr()], margay_ir::Type::Boolean)
                    });
                    known.push(param.expr().is_instance(class).implies(Expr::all(calls)));
                }
            }
        }
        known
    }

    /// Proves the check that `gap` names, and each that the solver then leaves open. `gap` follows along.
    pub(crate) fn by_goals(
        &mut self,
        goals: Option<&mut Goals<'a>>,
        gap: &mut Gap,
        rounds: &[Round],
    ) -> Option<Explanation> {
        let goals = goals?;

        loop {
            let Gap::Obligation(check, span) = *gap else { return None };

            // A solver takes milliseconds to start, so the search borrows the one that runs.
            std::mem::swap(self.solver, &mut goals.search.solver);
            let settled = goals.settle(check, span, rounds);
            std::mem::swap(self.solver, &mut goals.search.solver);

            self.settled.extend(settled?.into_iter().map(|(check, span)| (goals.function, check, span)));

            match self.discharge_plainly(goals.function, FOR_CALLEES) {
                Safety::Proved(explanation) => return Some(explanation),
                Safety::Open(next @ Gap::Obligation(other, place)) if (other, place) != (check, span) => {
                    *gap = next
                }
                _ => return None,
            }
        }
    }
}

impl Goals<'_> {
    /// Proves each site of this check. Gives the checks of which no site is then open.
    fn settle(&mut self, check: Check, span: Span, rounds: &[Round]) -> Option<Vec<(Check, Span)>> {
        let mut open: Vec<Site> =
            self.sites.iter().filter(|site| (site.check, site.span) == (check, span)).cloned().collect();
        let is_of_post = open.iter().all(|site| site.is_of_post);

        if open.is_empty() {
            return None;
        }

        for round in rounds {
            while let Some(theorem) = open.last().and_then(|site| self.search.run(&site.statement, round)) {
                self.proved.push(theorem);
                open.pop();
            }
            if open.is_empty() {
                return Some(vec![(check, span)]);
            }

            if let Some(contract) = self.contract.as_ref().filter(|_| is_of_post)
                && let Some(theorem) = self.search.run_induction(contract, round)
            {
                let key = |site: &Site| (site.check, site.span);
                let is_whole =
                    |own: &(Check, Span)| self.sites.iter().all(|site| site.is_of_post || key(site) != *own);

                self.proved.push(theorem);
                return Some(self.sites.iter().map(key).filter(is_whole).collect());
            }
        }
        None
    }
}
