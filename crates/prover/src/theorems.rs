//! Claims about functions that are known to return, proved by induction on the claim itself.
//!
//! A claim is *never false*: wherever it can be evaluated without failing, it is true.

use std::sync::Arc;

use itertools::Itertools;
use margay_eval::{Generator, Handle};
use margay_ir::{Expr, FunId, Op, Var};
use margay_solver::{Budget, Fact, Outcome, Refute};

use crate::induction::Statement;
use crate::prover::Attempt;

const BUDGET: Budget = Budget { rounds: 5, unfoldings: 100, steps: 600_000, refute: Refute::Never };

impl Attempt<'_> {
    /// Whether `claim` is never false, for any values of `vars`. All that it calls must be total.
    /// The theorem may be used only on the calls to `subject`, or inside it.
    pub(crate) fn is_theorem(
        &mut self,
        subject: FunId,
        vars: &[Var],
        claim: &Expr,
        lemmas: &[Arc<Fact>],
    ) -> bool {
        // The encoding of a closure assumes that its body does not fail, which nothing here would check.
        if claim.exists(Expr::is_lambda) {
            return false;
        }

        let statement =
            Statement { vars, code: vec![claim.clone()], instance: &|changes| claim.substitute(changes) };

        self.inductions_for(&statement, false).into_iter().any(|induction| {
            let mut query = self.query_about(subject, self.theory(lemmas));
            let outcome = query.inputs(vars).and_then(|()| {
                induction.hypotheses.iter().try_for_each(|hypothesis| query.suppose(hypothesis))?;
                let falsity = query.never_false(claim)?;
                query.search(&[falsity], BUDGET, &mut |_| false)
            });
            matches!(outcome, Ok(Outcome::Impossible))
        })
    }

    /// The contract of a non-recursive function, if it follows from a more general theorem: one with a
    /// new variable for a call that occurs twice. An induction on that variable may succeed where none
    /// on the parameters does.
    pub(crate) fn by_generalisation(&mut self, id: FunId, lemmas: &[Arc<Fact>]) -> Option<(Expr, Expr)> {
        const MOST_TRIED: usize = 3;

        let (program, function) = (self.program, &self.program[id]);
        if !self.allows_induction(id) {
            return None;
        }

        let contract = function.precondition().implies(function.post.as_ref()?.of(function.body.as_ref()?));
        let claim = program.fold(&contract);
        let is_general = |inner: &Expr| {
            matches!(inner.as_op(), Some((Op::Call(..), _)))
                && inner.free_vars().iter().all(|var| function.params.contains(var))
        };
        let repeated =
            claim.find_all(is_general).into_iter().duplicates().filter(|call| call.ty().class().is_some());

        repeated.take(MOST_TRIED).find_map(|call| {
            let var = program.fresh.clone().var("any", call.ty().clone());
            let general = claim.replace(&mut |inner| (*inner == call).then(|| var.expr()));
            let vars: Vec<Var> = general.free_vars().into_iter().collect();
            (self.passes_tests(&vars, &general) && self.is_theorem(id, &vars, &general, lemmas))
                .then(|| (call, claim.clone()))
        })
    }

    pub(crate) fn passes_tests(&self, vars: &[Var], claim: &Expr) -> bool {
        const TESTS: usize = 100;

        let (mut machine, mut generator) =
            (self.evaluator.machine().with_cancel(self.cancel), Generator::new(self.program, 7));
        let code = self.evaluator.compile(claim, vars);
        (0..TESTS).all(|test| {
            let Some(values) =
                vars.iter().map(|var| generator.value(&var.ty, test % 5)).collect::<Option<Vec<_>>>()
            else {
                return true;
            };
            let handles = machine.import_all(&values);
            machine.run(&code, &handles) != Ok(Handle::FALSE)
        })
    }
}
