//! That a function is never the first to fail a check. Cheap means are tried before dear ones.

use margay_ir::FunId;
use margay_solver::{Budget, Refute};

use crate::goals::Goals;
use crate::prover::{Attempt, Safety};
use crate::tactics::{FIRST_ROUNDS, LAST_ROUNDS, MIDDLE_ROUNDS};
use crate::{Counterexample, Explanation, Gap};

const QUICK: Budget = Budget { rounds: 4, unfoldings: 60, steps: 300_000, refute: Refute::AtLast };
/// A helper is usually right, and tests have a later chance to show that it is not.
pub(crate) const FOR_CALLEES: Budget = Budget { rounds: 5, refute: Refute::Never, ..QUICK };
/// Many cheap rounds, as an example like `f(18)` needs.
const LONG: Budget = Budget { rounds: 24, unfoldings: 200, steps: 200_000, refute: Refute::Always };
const DEEP: Budget = Budget { rounds: 30, unfoldings: 600, steps: 8_000_000, refute: Refute::Always };

/// Breeding depends on luck, so it starts afresh a few times.
const FIRST_SEED: u64 = 11;
const LATER_SEEDS: [u64; 2] = [12, 13];
/// In calls of the evaluator, of which a few million take a second.
const FIRST_BREEDING: u64 = 8_000_000;
const LATER_BREEDING: u64 = 2_000_000;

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
            None => self.briefly(id, goals, gap),
        };
        self.with_choices(id, safety)
    }

    /// For a candidate of a search, of which there may be many.
    fn briefly(&mut self, id: FunId, mut goals: Option<Goals>, mut gap: Gap) -> Safety {
        if let Some(explanation) = self.by_lemmas(goals.as_mut(), &mut gap).or_else(|| self.by_facts(id)) {
            return Safety::Proved(explanation);
        }

        match (self.target == Some(id)).then(|| self.discharge_plainly(id, LONG)) {
            None | Some(Safety::Open(Gap::Solver(_) | Gap::Cancelled)) => Safety::Open(gap),
            Some(other) => other,
        }
    }

    /// With the user's lemmas, and with enumerated ones.
    fn by_lemmas(&mut self, mut goals: Option<&mut Goals>, gap: &mut Gap) -> Option<Explanation> {
        goals.iter_mut().for_each(|goals| self.add_laws(goals));
        self.by_goals(goals, gap, MIDDLE_ROUNDS)
    }

    /// All means of proof. The inductive prover needs one thread, so a search for a counterexample runs beside it.
    fn at_length(&mut self, id: FunId, mut goals: Option<Goals>, mut gap: Gap) -> Safety {
        let (proof, found) = self.side_by_side(
            |attempt| attempt.by_lemmas(goals.as_mut(), &mut gap),
            |attempt| {
                attempt
                    .test(id, Self::LARGE_TESTS)
                    .or_else(|| attempt.bred_input(id, FIRST_SEED, FIRST_BREEDING))
            },
            Option::is_some,
        );
        if let Some(decided) = proof.map(Safety::Proved).or(found.flatten().map(Safety::Refuted)) {
            return decided;
        }

        let stuck = goals.as_mut().and_then(|goals| self.stuck(goals, &gap));
        self.knowledge.stuck.insert(id, (gap.clone(), stuck));

        if let Some(explanation) = self.by_facts(id) {
            return Safety::Proved(explanation);
        }

        let (proof, unfolded) = self.side_by_side(
            |attempt| attempt.by_goals(goals.as_mut(), &mut gap, LAST_ROUNDS),
            |attempt| {
                let found =
                    LATER_SEEDS.into_iter().find_map(|seed| attempt.bred_input(id, seed, LATER_BREEDING));
                found.map_or_else(|| attempt.discharge_plainly(id, DEEP), Safety::Refuted)
            },
            |found| matches!(found, Safety::Refuted(_)),
        );
        match (proof, unfolded) {
            (Some(explanation), _) => Safety::Proved(explanation),
            (None, Some(decided @ (Safety::Proved(_) | Safety::Refuted(_)))) => decided,
            _ if self.cancel.is_cancelled() => Safety::Open(Gap::Cancelled),
            _ => Safety::Open(gap),
        }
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

    fn with_choices(&mut self, id: FunId, safety: Safety) -> Safety {
        match safety {
            Safety::Proved(_) => self.unfilled_hole(id).map_or(safety, Safety::Open),
            _ => safety,
        }
    }
}
