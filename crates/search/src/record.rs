//! What a search leaves behind.

use std::sync::Arc;
use std::time::Duration;

use margay_eval::Test;
use margay_ir::{Panicked, Problem, Solution};

use crate::graph::Graph;
use crate::{Ending, Route};

/// The end of a search. Its graph can still be looked at.
pub struct Record {
    pub ending: Ending,
    /// One for each rule that panicked.
    pub mishaps: Vec<Mishap>,
    pub(crate) graph: Graph,
}

/// A panic in a rule. It cost only the application or the step that was under way.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mishap {
    pub rule: &'static str,
    pub message: String,
}

impl Mishap {
    pub(crate) fn new(rule: &'static str, Panicked(message): Panicked) -> Self {
        Self { rule, message }
    }
}

/// What some work took, and the inputs that the solver found on the way.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Spent {
    pub time: Duration,
    pub terms: u64,
    pub counterexamples: Vec<Arc<Test>>,
}

impl Spent {
    pub(crate) fn add(&mut self, more: &Spent) {
        self.time += more.time;
        self.terms += more.terms;
        self.counterexamples.extend(more.counterexamples.iter().cloned());
    }
}

/// An OR node.
#[non_exhaustive]
pub struct ProblemNode {
    pub problem: Arc<Problem>,
    /// On this problem and on all below it. Its counterexamples are only those found while applying rules.
    pub spent: Spent,

    pub attempts: Vec<AttemptNode>,
}

/// An AND node: one application of a rule.
#[non_exhaustive]
pub struct AttemptNode {
    pub rule: &'static str,
    /// On this attempt and on all below it. Its counterexamples are only its own.
    pub spent: Spent,
    pub solution: Option<Solution>,
    /// Whether it is on the route that the tree was made for.
    pub is_winner: bool,
    /// The subproblems that were opened.
    pub subproblems: Vec<ProblemNode>,
    /// How many more there are. Each waits until those before it are solved.
    pub unopened: usize,
}

impl Record {
    /// The problems of the goal, with all that was tried on them.
    pub fn tree(&self, route: &Route) -> Vec<ProblemNode> {
        self.graph.tree(route)
    }

    /// For each problem of the goal, the most promising program so far. Open subproblems are holes in it,
    /// and so are those whose solution does not pass `stands`.
    pub fn best_partial(&self, stands: &mut dyn FnMut(&Problem, &Solution) -> bool) -> Vec<Solution> {
        self.graph.best_partial(stands)
    }
}
