//! Asks the solver about a problem. Recursive calls are known only by the function's contract.

use std::sync::Arc;

use margay_eval::{Handle, Test, Value};
use margay_ir::{Expr, Problem, Solution, Var};
use margay_solver::{Budget, Outcome, Refute, Theory};

use crate::{Context, Progress, Samples};

/// Small: what this leaves open goes to the prover, which has lemmas.
const BUDGET: Budget = Budget { rounds: 4, unfoldings: 50, steps: 80_000, refute: Refute::Always };

#[derive(Clone, Debug, PartialEq)]
pub enum Validity {
    Valid,
    /// The claim is false in this new row of the samples, with these values for the extra variables.
    Refuted {
        row: usize,
        extras: Vec<Value>,
    },
    Unknown,
}

impl Context<'_> {
    /// The step after `term` was offered: `Validated`, or else the new row of `samples` that refutes it.
    pub fn validate_term(
        &mut self,
        problem: &Problem,
        term: Expr,
        samples: &mut Samples,
    ) -> Result<Progress, usize> {
        match self.validate(problem, &[], &problem.spec_of(&term), samples) {
            Validity::Refuted { row, .. } => Err(row),
            validity => Ok(Progress::Validated {
                solution: Solution::total(term),
                is_proved: validity == Validity::Valid,
            }),
        }
    }

    /// Whether `claim` holds on the whole path of `problem`, for all values of `extras`.
    /// A counterexample is replayed, and added to `samples`.
    pub fn validate(
        &mut self,
        problem: &Problem,
        extras: &[Var],
        claim: &Expr,
        samples: &mut Samples,
    ) -> Validity {
        let session = self.session;
        let code = samples.compile(claim, extras);
        let mut refutation = None;

        let mut replay = |found: &Test| {
            let (inputs, values) = found.inputs.split_at(problem.inputs.len());
            let test = Arc::new(Test::new(inputs.to_vec(), found.answers.clone()));
            let are_real =
                values.iter().zip(extras).all(|(value, var)| samples.machine.is_well_formed(value, &var.ty));
            let Some(row) =
                (are_real && session.oracle.is_sound(&test)).then(|| samples.add(test.clone())).flatten()
            else {
                return false;
            };

            let handles = samples.machine.import_all(values);
            if matches!(
                samples.run(&code, row, &handles),
                Ok(Handle::FALSE) | Err(margay_eval::Stop::Failed(_))
            ) {
                refutation = Some((test, Validity::Refuted { row, extras: values.to_vec() }));
            } else {
                samples.drop_last_row();
            }
            refutation.is_some()
        };

        let mut theory = Theory::default();
        theory.opaque = Some(session.function);
        let mut query = self.solver.query(theory);

        let outcome = query.inputs(&[problem.inputs.as_slice(), extras].concat()).and_then(|()| {
            query.follow(&problem.path)?;
            let obligations: Vec<_> = query.claim(claim)?.iter().map(|obligation| obligation.id).collect();
            query.search(&obligations, BUDGET, &mut replay)
        });

        let validity = match (outcome, refutation) {
            (Ok(Outcome::Impossible), _) => Validity::Valid,
            (_, Some((test, refuted))) => {
                self.discovered.push(test);
                refuted
            }
            _ => Validity::Unknown,
        };
        tracing::debug!(?claim, ?validity, "validate");
        validity
    }
}
