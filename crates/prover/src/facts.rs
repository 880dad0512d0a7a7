//! Proofs by the solver, from facts about single calls and one induction. They need no term to be rewritten, and
//! so cover class invariants, exceptions and references, of which the inductive prover knows little.

use std::sync::Arc;

use itertools::Itertools;
use margay_ir::FunId;
use margay_solver::{Budget, Fact, Refute};

use crate::Explanation;
use crate::encodings::Encoding;
use crate::induction::Induction;
use crate::prover::{Attempt, Safety};

const ASSISTED: Budget = Budget { rounds: 8, unfoldings: 160, steps: 1_000_000, refute: Refute::Never };
/// Lemmas alone are the likeliest proof, and there is one such attempt to many inductions.
const DIRECT: Budget = Budget { steps: 3_000_000, ..ASSISTED };

impl Attempt<'_> {
    pub(crate) fn by_facts(&mut self, id: FunId) -> Option<Explanation> {
        // Facts are linear, and would only burden the solver that has products.
        self.with_each_encoding(id, |attempt| {
            (attempt.encoding != Encoding::Products).then(|| attempt.by_induction_or_lemmas(id))?
        })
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
}
