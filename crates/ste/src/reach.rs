//! How far each test is known to get along a path, so that subproblems need not run it again.

use std::sync::Arc;

use margay_eval::{Test, Value};
use margay_ir::{Problem, Step};

/// The tests that have not been seen to leave a path. The default knows nothing.
#[derive(Clone, Default)]
pub struct Reach {
    pub(crate) path: Vec<Step>,
    /// How many tests there were. The search puts new ones in front.
    pub(crate) tests: usize,
    pub(crate) walkers: Vec<Walker>,
}

#[derive(Clone)]
pub(crate) struct Walker {
    pub test: Arc<Test>,
    /// Picks among the oracle's answers.
    pub variant: usize,
    /// How many steps it has taken, and the values that they bound.
    pub steps: usize,
    pub bound: Arc<[Value]>,
}

impl Walker {
    pub fn new(test: Arc<Test>, variant: usize) -> Self {
        Self { test, variant, steps: 0, bound: [].into() }
    }
}

impl Reach {
    /// Those of `tests` that may reach `problem`, in order.
    pub(crate) fn walkers_for(&self, problem: &Problem, tests: &[Arc<Test>]) -> Vec<Walker> {
        let is_on_the_way = problem.path.steps().starts_with(&self.path);
        let (known, walkers) =
            if is_on_the_way { (self.tests, self.walkers.as_slice()) } else { (0, &[][..]) };

        let new = tests[..tests.len().saturating_sub(known)].iter().zip(1..);
        new.map(|(test, variant)| Walker::new(test.clone(), variant)).chain(walkers.iter().cloned()).collect()
    }
}
