use margay_ir::{Expr, Problem, Solution};
use margay_search::{Application, Closer, Context, Progress, Rule, register_rule};

use crate::Ranker;
use crate::focus::whole_body;
use crate::runs::Runs;
use crate::variations::small_edits;

register_rule! {
    /// Tries every pair of small edits. This finds two faults that hide each other, so that neither edit
    /// alone mends a test.
    TwoSlips, name = "two-slips", phase = Repairing, order = 85
}

/// A body with more small edits than this has too many pairs of them.
const MOST_EDITS: usize = 250;
const FIRST_EDITS_PER_STEP: usize = 16;

impl Rule for TwoSlips {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        if whole_body(problem, context).is_none() {
            return Vec::new();
        }

        let mut waiting = small_edits(context.program(), problem, &context.session.vocabulary.functions);
        if waiting.len() > MOST_EDITS {
            return Vec::new();
        }
        waiting.reverse();
        vec![Application::close(Pairs { waiting, tried: 0, found: Vec::new() })]
    }
}

struct Pairs {
    /// The first edits that are still to be tried.
    waiting: Vec<Expr>,
    tried: usize,
    found: Vec<Expr>,
}

impl Closer for Pairs {
    fn effort(&self) -> u32 {
        13 + (self.tried / 1000 + 1).ilog2() / 2
    }

    fn step(&mut self, problem: &Problem, context: &mut Context) -> Progress {
        let Some(guide) = &problem.guide else { return Progress::Exhausted };
        let (mut runs, mut edited) = (Runs::new(context, guide), problem.clone());

        for first in self.waiting.split_off(self.waiting.len().saturating_sub(FIRST_EDITS_PER_STEP)) {
            if context.cancel.is_cancelled() {
                return Progress::Exhausted;
            }
            edited.guide = Some(first);
            let pairs = small_edits(context.program(), &edited, &context.session.vocabulary.functions);
            self.tried += pairs.len();
            self.found.extend(pairs.into_iter().filter(|pair| runs.passes_all(pair)));
        }
        if !self.waiting.is_empty() {
            return Progress::Pending;
        }

        let mut ranker = Ranker::new(context.session, context.tests, context.cancel);
        match self.found.drain(..).min_by_key(|pair| ranker.rank(pair)) {
            Some(best) => Progress::Validated { solution: Solution::total(best), is_proved: false },
            None => Progress::Exhausted,
        }
    }
}
