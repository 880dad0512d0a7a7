//! That a function is never the first to fail a check. Cheap means are tried before dear ones.

use std::sync::Arc;

use margay_ir::{Expr, FunId};
use margay_solver::{Budget, Fact, Obligation, Outcome};

use crate::prover::{Attempt, Safety};
use crate::{Explanation, Gap};

const QUICK: Budget = Budget { rounds: 5, unfoldings: 80, steps: 600_000, refute: true };
const ASSISTED: Budget = Budget { rounds: 8, unfoldings: 160, steps: 1_000_000, refute: false };
/// Many cheap rounds, as an example like `f(18)` needs.
const LONG: Budget = Budget { rounds: 24, unfoldings: 200, steps: 200_000, refute: true };
const DEEP: Budget = Budget { rounds: 30, unfoldings: 600, steps: 8_000_000, refute: true };

impl Attempt<'_> {
    pub(crate) fn safety(&mut self, id: FunId) -> Safety {
        let mut gap = match self.discharge(id, &[], &[], QUICK) {
            Safety::Open(gap @ Gap::Obligation(..)) => gap,
            Safety::Open(gap) => {
                return self.test(id, Self::MANY_TESTS).map_or(Safety::Open(gap), Safety::Refuted);
            }
            decided => return self.with_choices(id, decided),
        };
        if let Some(counterexample) = self.test(id, Self::MANY_TESTS) {
            return Safety::Refuted(counterexample);
        }

        let inductions = self.inductions(id);
        let mut lemmas = Vec::new();
        for uses_lemmas in [false, true] {
            if uses_lemmas {
                lemmas = self.lemmas_for(id);
            }

            let direct = (!lemmas.is_empty()).then_some((None, Vec::new()));
            let by_induction = inductions
                .iter()
                .map(|induction| (Some(induction.subject.clone()), induction.hypotheses.clone()));
            for (induction, hypotheses) in
                direct.into_iter().chain(by_induction).filter(|_| uses_lemmas != lemmas.is_empty())
            {
                if let Safety::Proved(explanation) = self.discharge(id, &lemmas, &hypotheses, ASSISTED) {
                    return self.with_choices(id, Safety::Proved(Explanation { induction, ..explanation }));
                }
            }
        }

        if let Some((call, contract)) = self.by_generalisation(id, &lemmas)
            && let Safety::Proved(explanation) = self.discharge(id, &lemmas, &[contract], ASSISTED)
        {
            return Safety::Proved(Explanation { generalised: Some(call), ..explanation });
        }

        if !self.options.digs_deep && self.target != Some(id) {
            return Safety::Open(gap);
        }
        match self.discharge(id, &[], &[], if self.options.digs_deep { DEEP } else { LONG }) {
            Safety::Open(last @ Gap::Obligation(..)) => gap = last,
            Safety::Open(_) => {}
            decided => return self.with_choices(id, decided),
        }
        Safety::Open(gap)
    }

    fn with_choices(&mut self, id: FunId, safety: Safety) -> Safety {
        match safety {
            Safety::Proved(_) => self.unfilled_hole(id).map_or(safety, Safety::Open),
            _ => safety,
        }
    }

    fn discharge(&mut self, id: FunId, lemmas: &[Arc<Fact>], hypotheses: &[Expr], budget: Budget) -> Safety {
        let mut referee = self.referee(id);
        let mut found = None;
        let mut query = self.solver.query(self.theory(lemmas));

        let obligations: Vec<Obligation> = match query.run(id, &[], hypotheses) {
            Ok((obligations, _)) => obligations,
            Err(error) => return Safety::Open(error.into()),
        };
        let ids: Vec<_> = obligations.iter().map(|obligation| obligation.id).collect();
        let outcome = query.search(&ids, budget, &mut |test| {
            found = referee.replay(&test.inputs);
            found.is_some()
        });
        tracing::debug!(function = %self.program[id].name, lemmas = lemmas.len(), hypotheses = hypotheses.len(), ?outcome, "discharge");

        match (outcome, found) {
            (_, Some(found)) => Safety::Refuted(referee.shrink(found)),
            (Ok(Outcome::Impossible), _) => {
                Safety::Proved(Explanation { lemmas: lemmas.to_vec(), ..Explanation::default() })
            }
            _ if self.cancel.is_cancelled() => Safety::Open(Gap::Cancelled),
            (Err(error), _) => Safety::Open(error.into()),
            (Ok(outcome), _) => {
                let is_suspect = |obligation: &&Obligation| matches!(&outcome, Outcome::Unknown(suspects) if suspects.contains(&obligation.id));
                let open = obligations.iter().find(is_suspect).or(obligations.last());
                Safety::Open(open.map_or(Gap::Cancelled, |open| Gap::Obligation(open.check, open.span)))
            }
        }
    }
}
