//! Finds the case in which a proof stops, and a lemma that would close it, for the user to see.

use super::{Effort, MIDDLE_ROUNDS, Search, branches, equations, generalisation, hypothesis, induction};
use crate::kernel::{Goal, Reduction, Statement};

/// For each case that is examined.
const WORK: u64 = 40_000;
/// Of forced steps on the way to the case.
const MOST_STEPS: usize = 40;
/// A lemma is offered only if so many tests meet its conditions.
const LEAST_SUPPORT: u32 = 8;

impl Search<'_> {
    /// With `may_induct`, the case is one of the likeliest induction.
    pub fn stuck_case(
        &mut self,
        statement: &Statement,
        may_induct: bool,
    ) -> Option<(Goal, Option<Statement>)> {
        let mut goal = self.start(statement, &MIDDLE_ROUNDS[0]);
        let mut effort = Effort::new(0);

        for _ in 0..MOST_STEPS {
            goal = self.logic.simplify(&goal, &self.rules).subgoals().first()?.clone();

            let Some(step) = self.next_step(&goal, &mut effort, may_induct) else { break };
            let is_open =
                |own: &&Goal| self.with_work(WORK, |search| search.prove(own, &Effort::new(1)).is_err());

            goal = step.subgoals().iter().find(is_open)?.clone();
        }

        let lemma = self.missing_lemma(&goal, statement);
        Some((goal, lemma))
    }

    fn next_step(&mut self, goal: &Goal, effort: &mut Effort, may_induct: bool) -> Option<Reduction> {
        if let Some(step) = self.logic.conjuncts(goal).or_else(|| branches::split_conditional(self, goal)) {
            return Some(step);
        }
        if let Some((step, left)) = hypothesis::instantiate(self, goal, effort) {
            *effort = left;
            return Some(step);
        }
        branches::split_disjunction(self, goal).or_else(|| {
            (may_induct && goal.induction().is_none()).then(|| induction::first_cases(self, goal))?
        })
    }

    fn missing_lemma(&mut self, goal: &Goal, whole: &Statement) -> Option<Statement> {
        let mut goal = goal.clone();

        while let Some(&(position, part)) = equations::choices(self, &goal).first() {
            let rewritten = self.logic.use_equation(&goal, position, part)?;
            goal =
                self.logic.simplify(rewritten.subgoals().first()?, &self.rules).subgoals().first()?.clone();
        }

        let lemma = generalisation::candidates(self, &goal).into_iter().next()?.statement;
        let (lemma, terms) = (self.without_bounds(&lemma), &mut self.logic.terms);

        // A lemma helps by having an induction of its own.
        let has_call = terms.subterms(&[lemma.claim]).into_iter().any(|term| terms.is_call(term));
        let is_new = has_call && super::lemmas::instance(terms, &lemma, whole).is_none();

        (is_new
            && self.samples.is_plausible(terms, &lemma)
            && self.samples.support(terms, &lemma) >= LEAST_SUPPORT)
            .then_some(lemma)
    }

    /// Without the facts that only say that a length does not wrap.
    pub fn without_bounds(&mut self, statement: &Statement) -> Statement {
        let mut statement = statement.clone();

        statement.given.retain(|&fact| {
            let terms = &self.logic.terms;
            !(terms.subterms(&[fact]).into_iter().any(|term| terms.is_call(term))
                && generalisation::is_bound(self, fact))
        });
        statement
    }
}
