use std::collections::VecDeque;

use itertools::Itertools;
use margay_ir::{Expr, Kind, Op, Problem, Solution};
use margay_search::{Application, Closer, Context, Progress, Rule, register_rule};
use margay_ste::{Explorer, Reading};

use crate::{Ranker, similar};

register_rule! {
    /// Explores the terms that are like the faulty code, smallest change first.
    ///
    /// In one exploration a recursive call gives what the old code gives, wherever that meets the
    /// contract. In the other, each candidate runs as part of the whole function.
    SimilarTerms, name = "similar-terms", phase = Repairing, order = 60
}

/// How many terms of one size are offered. All pass the tests, so the next best are seldom needed.
const MOST_OFFERED: usize = 2;

/// The grammar takes cubic time in the depth of the code.
const LARGEST_GUIDE: usize = 400;

impl Rule for SimilarTerms {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application> {
        // The focus rules go into these.
        let is_control = |guide: &&Expr| {
            matches!(guide.kind(), Kind::Let(..) | Kind::Match(..) | Kind::Op(Op::If | Op::Assert(_), _))
        };
        if problem.guide.iter().any(|guide| is_control(&guide) || guide.size() > LARGEST_GUIDE) {
            return Vec::new();
        }

        let explore = |reading, handicap| {
            Application::close(Exploration { reading, handicap, explorer: None, waiting: VecDeque::new() })
        };

        match (context.partial.is_last(), problem.has_examples()) {
            (true, true) => vec![explore(Reading::Concrete, 0)],
            (true, false) => vec![explore(Reading::Modular, 0), explore(Reading::Concrete, 3)],
            (false, _) => vec![explore(Reading::Modular, 0)],
        }
    }
}

struct Exploration {
    reading: Reading,
    handicap: u32,
    explorer: Option<Explorer>,
    waiting: VecDeque<Expr>,
}

impl Closer for Exploration {
    fn effort(&self) -> u32 {
        let estimate = |explorer: &Explorer| ((explorer.work() + 1).ilog2() + 1).max(explorer.size() + 7);
        self.handicap + self.explorer.as_ref().map_or(8, estimate)
    }

    fn step(&mut self, problem: &Problem, context: &mut Context) -> Progress {
        let Some(guide) = &problem.guide else { return Progress::Exhausted };

        if self.waiting.is_empty() {
            let start = || {
                Explorer::with_grammar(
                    context,
                    problem,
                    self.reading,
                    similar::grammar(context, problem, guide),
                )
            };
            let Some(survivors) = self.explorer.get_or_insert_with(start).next_survivors(context) else {
                return Progress::Exhausted;
            };
            if survivors.is_empty() {
                return Progress::Pending;
            }

            let mut ranker = Ranker::new(context.session, context.tests, context.cancel);
            self.waiting.extend(
                survivors
                    .into_iter()
                    .unique()
                    .sorted_by_cached_key(|term| ranker.rank(&context.partial.with(term)))
                    .take(MOST_OFFERED),
            );
        }

        // Repairs are ranked before any is proved, so the solver is not asked here.
        self.waiting.pop_front().map_or(Progress::Pending, |term| Progress::Validated {
            solution: Solution::total(term),
            is_proved: false,
        })
    }
}
