//! That a function is never the first to fail a check. Cheap means are tried before dear ones.

use std::sync::Arc;

use itertools::Itertools;
use margay_ir::{Expr, FunId};
use margay_solver::{Budget, Fact, Obligation, ObligationId, Outcome};

use crate::prover::{Attempt, Safety};
use crate::{Counterexample, Explanation, Gap};

const QUICK: Budget = Budget { rounds: 3, unfoldings: 60, steps: 300_000, refute: true };
const ASSISTED: Budget = Budget { rounds: 8, unfoldings: 160, steps: 1_000_000, refute: false };
/// Many cheap rounds, as an example like `f(18)` needs.
const LONG: Budget = Budget { rounds: 24, unfoldings: 200, steps: 200_000, refute: true };
const DEEP: Budget = Budget { rounds: 30, unfoldings: 600, steps: 8_000_000, refute: true };

impl Attempt<'_> {
    /// What can be found before anything is known of the callees.
    pub(crate) fn early_counterexample(&mut self, id: FunId) -> Option<Counterexample> {
        if let Some(counterexample) = self.test(id, Self::FIRST_TESTS) {
            return Some(counterexample);
        }
        match self.discharge(id, &[], &[], QUICK) {
            Safety::Refuted(counterexample) => Some(counterexample),
            other => {
                self.early = Some(other);
                None
            }
        }
    }

    pub(crate) fn safety(&mut self, id: FunId) -> Safety {
        let early = self.early.take_if(|_| self.target == Some(id));
        let mut gap = match early.unwrap_or_else(|| self.discharge(id, &[], &[], QUICK)) {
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
        for with_theorems in [None, Some(false), Some(true)] {
            let known = lemmas.len();
            lemmas = with_theorems.map_or(lemmas, |with_theorems| self.lemmas_for(id, with_theorems));
            if with_theorems.is_some() && lemmas.len() == known {
                continue;
            }

            let direct = (!lemmas.is_empty()).then_some((None, Vec::new()));
            let by_induction = inductions
                .iter()
                .map(|induction| (Some(induction.subject.clone()), induction.hypotheses.clone()));
            for (induction, hypotheses) in direct.into_iter().chain(by_induction) {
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
        let mut search = |ids: &[ObligationId]| {
            query.search(ids, budget, &mut |test| {
                found = referee.replay(&test.inputs);
                found.is_some()
            })
        };

        // One search for all is quickest when all are easy. Otherwise each is easier alone.
        let mut outcome = search(&ids);
        if let (Ok(Outcome::Unknown(suspects)), [_, _, ..]) = (&outcome, ids.as_slice()) {
            let each = suspects.iter().chain(&ids).unique().map(|&id| match search(&[id]) {
                Ok(Outcome::Unknown(_)) => Ok(Outcome::Unknown(vec![id])),
                decided => decided,
            });
            let first_open = each.into_iter().find(|outcome| !matches!(outcome, Ok(Outcome::Impossible)));
            outcome = first_open.unwrap_or(Ok(Outcome::Impossible));
        }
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
