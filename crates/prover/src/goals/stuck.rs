//! What the user is told of a goal that stays open.

use margay_eval::Handle;
use margay_ir::Expr;
use margay_solver::{Budget, Outcome, Refute};

use super::Goals;
use crate::outline::Names;
use crate::prover::Attempt;
use crate::safety::FOR_CALLEES;
use crate::{Claim, Gap, Stuck};

impl Attempt<'_> {
    /// The case in which the proof of the check that `gap` names stops.
    pub(crate) fn stuck(&mut self, goals: &mut Goals, gap: &Gap) -> Option<Stuck> {
        let &Gap::Obligation(check, span) = gap else { return None };
        let site = goals.checks.sites.iter().rfind(|site| (site.check, site.span) == (check, span))?.clone();
        let (params, may_induct) = (self.parameter_names(goals), !self.graph.is_recursive(goals.function));
        let (goal, lemma) =
            self.with_solver(&mut goals.search, |search| search.stuck_case(&site.statement, may_induct))?;

        let case = goals.search.without_bounds(goal.statement());
        let terms = &mut goals.search.logic.terms;
        let vars = goal
            .induction()
            .map_or_else(|| terms.vars(&site.statement.terms()), |induction| induction.vars.clone());
        let mut names = Names::with(params.clone());
        let mut values = Vec::new();

        for (param, name) in &params {
            let value = vars.iter().zip(goal.values()).find(|(var, value)| *var == param && *value != param);
            values.extend(
                value.map(|(_, &value)| (terms.variable_for(*param, name), names.code(terms, value))),
            );
        }

        // What speaks of the function itself cannot be proved before it.
        let lemma = lemma.map(|lemma| Names::default().claim(terms, &lemma)).filter(|lemma| {
            let callees =
                lemma.given.iter().chain([&lemma.claim]).flat_map(|code| self.program.callees(code));
            !self.graph.closure(callees).contains(&goals.function)
                && goals.open_laws.is_empty()
                && !self.is_refuted(lemma)
        });
        Some(Stuck { values, case: names.claim(terms, &case), lemma, open_laws: goals.open_laws.clone() })
    }

    /// Whether the solver finds values on which the evaluator sees that `lemma` is false.
    fn is_refuted(&mut self, lemma: &Claim) -> bool {
        let claim = Expr::all(lemma.given.iter().cloned()).implies(lemma.claim.clone());
        let (code, mut machine) = (self.evaluator.compile(&claim, &lemma.vars), self.evaluator.machine());
        let mut query = self.solver.query(self.theory(&[]));

        let outcome =
            query.inputs(&lemma.vars).and_then(|()| query.never_false(&claim)).and_then(|falsity| {
                query.search(&[falsity], Budget { refute: Refute::AtLast, ..FOR_CALLEES }, &mut |test| {
                    let values = machine.import_all(&test.inputs);
                    machine.run(&code, &values) == Ok(Handle::FALSE)
                })
            });
        matches!(outcome, Ok(Outcome::Confirmed(_)))
    }
}
