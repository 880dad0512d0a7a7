//! That a function is never the first to fail a check. Cheap means are tried before dear ones.

use std::sync::Arc;

use itertools::Itertools;
use margay_ir::FunId;
use margay_solver::{Budget, Fact, Refute};

use crate::encodings::Encoding;
use crate::goals::Goals;
use crate::induction::Induction;
use crate::prover::{Attempt, Safety};
use crate::tactics::{FIRST_ROUNDS, LAST_ROUNDS, MIDDLE_ROUNDS};
use crate::{Counterexample, Explanation, Gap};

const QUICK: Budget = Budget { rounds: 4, unfoldings: 60, steps: 300_000, refute: Refute::AtLast };
/// A helper is usually right, and tests have a later chance to show that it is not.
pub(crate) const FOR_CALLEES: Budget = Budget { rounds: 5, refute: Refute::Never, ..QUICK };
const ASSISTED: Budget = Budget { rounds: 8, unfoldings: 160, steps: 1_000_000, refute: Refute::Never };
/// Lemmas alone are the likeliest proof, and there is one such attempt to many inductions.
const DIRECT: Budget = Budget { steps: 3_000_000, ..ASSISTED };
/// Many cheap rounds, as an example like `f(18)` needs.
const LONG: Budget = Budget { rounds: 24, unfoldings: 200, steps: 200_000, refute: Refute::Always };
const DEEP: Budget = Budget { rounds: 30, unfoldings: 600, steps: 8_000_000, refute: Refute::Always };

impl Attempt<'_> {
    /// What can be found before anything is known of the callees.
    pub(crate) fn early_counterexample(&mut self, id: FunId) -> Option<Counterexample> {
        if let Some(counterexample) = self.test(id, Self::FIRST_TESTS) {
            return Some(counterexample);
        }
        match self.discharge_plainly(id, QUICK) {
            Safety::Refuted(counterexample) => Some(counterexample),
            other => {
                self.early = Some(other);
                None
            }
        }
    }

    pub(crate) fn safety(&mut self, id: FunId) -> Safety {
        let early = self.early.take_if(|_| self.target == Some(id));
        let first_budget = if self.options.digs_deep { QUICK } else { FOR_CALLEES };
        let mut gap = match early.unwrap_or_else(|| self.discharge_plainly(id, first_budget)) {
            Safety::Open(gap @ Gap::Obligation(..)) => gap,
            Safety::Open(gap) => {
                return self.test(id, Self::MANY_TESTS).map_or(Safety::Open(gap), Safety::Refuted);
            }
            decided => return self.with_choices(id, decided),
        };
        if let Some(counterexample) = self.test(id, Self::MANY_TESTS) {
            return Safety::Refuted(counterexample);
        }

        let mut goals = self.goals(id);
        let safety = match self.by_goals(goals.as_mut(), &mut gap, FIRST_ROUNDS) {
            Some(explanation) => Safety::Proved(explanation),
            None if self.options.digs_deep => self.at_length(id, goals, gap),
            None => match self.by_lemmas(id, goals.as_mut(), &mut gap) {
                Some(explanation) => Safety::Proved(explanation),
                None if self.target == Some(id) => match self.discharge_plainly(id, LONG) {
                    Safety::Open(Gap::Solver(_) | Gap::Cancelled) => Safety::Open(gap),
                    other => other,
                },
                None => Safety::Open(gap),
            },
        };
        self.with_choices(id, safety)
    }

    /// With the user's lemmas, with enumerated ones, and with facts about single calls.
    fn by_lemmas(&mut self, id: FunId, mut goals: Option<&mut Goals>, gap: &mut Gap) -> Option<Explanation> {
        goals.iter_mut().for_each(|goals| self.add_laws(goals));

        self.by_goals(goals.as_deref_mut(), gap, MIDDLE_ROUNDS).or_else(|| {
            if self.options.digs_deep {
                let stuck = goals.and_then(|goals| self.stuck(goals, gap));
                self.knowledge.stuck.insert(id, (gap.clone(), stuck));
            }
            self.by_facts(id)
        })
    }

    /// All means of proof, and beside them the longer searches for a counterexample.
    fn at_length(&mut self, id: FunId, mut goals: Option<Goals>, mut gap: Gap) -> Safety {
        let (proof, search) = self.side_by_side(
            |attempt| {
                attempt
                    .by_lemmas(id, goals.as_mut(), &mut gap)
                    .or_else(|| attempt.by_goals(goals.as_mut(), &mut gap, LAST_ROUNDS))
            },
            |attempt| {
                let found = attempt.test(id, Self::LARGE_TESTS).or_else(|| attempt.bred_input(id));
                found.map_or_else(|| attempt.discharge_plainly(id, DEEP), Safety::Refuted)
            },
            |found| matches!(found, Safety::Refuted(_)),
        );

        match (proof, search) {
            (Some(explanation), _) => Safety::Proved(explanation),
            (None, Some(found @ (Safety::Proved(_) | Safety::Refuted(_)))) => found,
            _ if self.cancel.is_cancelled() => Safety::Open(Gap::Cancelled),
            _ => Safety::Open(gap),
        }
    }

    fn by_facts(&mut self, id: FunId) -> Option<Explanation> {
        // Facts are linear, and would only burden the solver that has products.
        self.with_each_encoding(id, |attempt| {
            (attempt.encoding != Encoding::Products).then(|| attempt.by_induction_or_lemmas(id))?
        })
    }

    /// With neither lemmas nor hypotheses.
    pub(crate) fn discharge_plainly(&mut self, id: FunId, budget: Budget) -> Safety {
        let mut open = Safety::Open(Gap::Cancelled);

        let decided = self.with_each_encoding(id, |attempt| match attempt.discharge(id, &[], &[], budget) {
            gap @ Safety::Open(_) => {
                open = gap;
                None
            }
            decided => Some(decided),
        });

        decided.unwrap_or(open)
    }

    fn by_induction_or_lemmas(&mut self, id: FunId) -> Option<Explanation> {
        // A law is usually meant for induction. Other functions more often lack a fact about their callees.
        let (inductions, function) = (self.inductions(id), &self.program[id]);
        let starts_bare = function.is_law() || function.flags.induct;
        if let Some(explanation) = starts_bare.then(|| self.by_any(id, &[&[]], &inductions)).flatten() {
            return Some(explanation);
        }

        let mut lemmas = Vec::new();
        for with_theorems in [false, true] {
            let known = std::mem::replace(&mut lemmas, self.lemmas_for(id, with_theorems)).len();
            let new = (lemmas.len() > known).then_some(lemmas.as_slice());
            let bare = (!starts_bare && !with_theorems).then_some(&[][..]);

            if let Some(explanation) =
                self.by_any(id, &Vec::from_iter(new.into_iter().chain(bare)), &inductions)
            {
                return Some(explanation);
            }
        }

        if let Some((call, contract)) = self.by_generalisation(id, &lemmas)
            && let Safety::Proved(explanation) = self.discharge(id, &lemmas, &[contract], ASSISTED)
        {
            return Some(Explanation { generalised: Some(call), ..explanation });
        }

        None
    }

    /// The first proof from one of the sets of lemmas, directly or by one of the inductions.
    fn by_any(
        &mut self,
        id: FunId,
        lemma_sets: &[&[Arc<Fact>]],
        inductions: &[Induction],
    ) -> Option<Explanation> {
        let plans =
            lemma_sets.iter().cartesian_product([None].into_iter().chain(inductions.iter().map(Some)));
        // With neither, it has been tried.
        let plans =
            plans.filter(|(lemmas, induction)| !lemmas.is_empty() || induction.is_some()).collect_vec();

        self.first_success(&plans, |attempt, &(lemmas, induction)| {
            let hypotheses = induction.map_or(&[][..], |induction| &induction.hypotheses);
            let budget = if induction.is_some() { ASSISTED } else { DIRECT };
            let Safety::Proved(explanation) = attempt.discharge(id, lemmas, hypotheses, budget) else {
                return None;
            };
            Some(Explanation {
                induction: induction.map(|induction| induction.subject.clone()),
                ..explanation
            })
        })
    }

    fn with_choices(&mut self, id: FunId, safety: Safety) -> Safety {
        match safety {
            Safety::Proved(_) => self.unfilled_hole(id).map_or(safety, Safety::Open),
            _ => safety,
        }
    }
}
