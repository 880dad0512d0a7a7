//! What the inductive prover may take for granted when it works on one function.

use margay_ir::{Expr, FunId, Op};
use margay_solver::Solver;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::encodings::{Encoding, encodings};
use crate::kernel::{Logic, append_function};
use crate::prover::{Attempt, Knowledge, Safety};
use crate::safety::FOR_CALLEES;
use crate::tactics::Search;
use crate::termination::self_application;

impl<'a> Attempt<'a> {
    /// With `needs_equation`, some effort is made to get the equation of `id` itself.
    pub(super) fn search(&mut self, id: FunId, needs_equation: bool) -> Option<Search<'a>> {
        let (program, graph) = (self.program, self.graph);
        let has_strings = graph.uses(program, id, |op| *op == Op::Concat) && !program[id].flags.bundled;
        let append = append_function(program).filter(|&append| has_strings && self.is_trusted(append));
        let involved = graph.closure(append.into_iter().chain([id]));

        graph.closure(append).into_iter().for_each(|own| self.analyse(own));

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

        let mut logic = Logic::new(self.evaluator, total, self.reading.without_post.clone());

        if needs_equation
            && graph.is_recursive(id)
            && !logic.recurs_structurally(id)
            && self.returns_without_contracts(id)
        {
            logic.admit_equations(graph.group(id));
        }
        let mut theory = self.theory(&[]);
        let encodings = encodings(program, graph, id);
        theory.prefers_integers = encodings.contains(&Encoding::Integers);
        theory.has_products = encodings.contains(&Encoding::Products);

        let solver = Solver::new(self.options.solver.clone(), self.evaluator, self.cancel);
        let mut search = Search::new(logic, id, (solver, theory), measures, self.cancel);
        search.checks_by_tests = !self.options.skips_tests;

        Some(search)
    }

    /// Whether the group of `id` is proved to return if its postconditions are left out. Its equations then hold.
    fn returns_without_contracts(&mut self, id: FunId) -> bool {
        let Attempt { evaluator, program, graph, options, target, encoding, cancel, .. } = *self;
        let group = graph.group(id);

        let mut reading = self.reading.clone();
        reading.without_post.extend(group);

        let mut knowledge = Knowledge { reports: self.knowledge.reports.clone(), ..Knowledge::default() };
        knowledge.reports.retain(|&own, _| !graph.closure([own]).contains(&id));

        let (reading, knowledge, solver, settled) = (&reading, &mut knowledge, &mut *self.solver, Vec::new());
        let mut plain = Attempt {
            evaluator,
            program,
            graph,
            options,
            reading,
            target,
            encoding,
            early: None,
            settled,
            knowledge,
            solver,
            cancel,
        };
        let mut callees =
            group.iter().flat_map(|&member| graph.callees(member)).filter(|callee| !group.contains(callee));

        callees.all(|&callee| plain.is_total(callee))
            && group.iter().all(|&member| {
                program[member].body.is_some()
                    && !program[member].has_holes()
                    && matches!(plain.discharge_plainly(member, FOR_CALLEES), Safety::Proved(_))
            })
            && plain.decrease(id, &[]).is_ok()
    }

    /// That the parameters of `id` meet their class invariants, unless `id` helps to decide one.
    pub(super) fn invariants_of_parameters(&self, id: FunId) -> Vec<Expr> {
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
}
