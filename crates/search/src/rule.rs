//! The [`Rule`] trait and its registry.

use std::sync::Arc;

use margay_ir::{Panicked, Problem, Solution, guarded};

use crate::{Context, Progress};

/// A way to solve a problem, or to turn it into others. Rules are not trusted: results are proved afresh.
pub trait Rule {
    fn apply(&self, problem: &Problem, context: &mut Context) -> Vec<Application>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Phase {
    /// Loses nothing. The first such rule that applies is the only one used on a problem.
    Normalizing,
    /// Tries to solve the problem outright.
    Closing,
    /// Offers ways to break it up, once closing rules have had a first try.
    Splitting,
    /// Works on a problem that has a guide, where no other rule applies. All such rules are alternatives.
    Repairing,
}

/// One way to go on with a problem.
pub struct Application(pub(crate) Plan);

pub(crate) enum Plan {
    Decompose(Decomposition),
    Close(Box<dyn GuardedCloser>),
}

type Compose = dyn Fn(&[Solution]) -> Result<Solution, Panicked> + Send + Sync;

#[derive(Clone)]
pub(crate) struct Decomposition {
    pub cost: u32,
    is_last_free: bool,
    pub subproblems: Vec<Arc<Problem>>,
    pub compose: Arc<Compose>,
}

impl Decomposition {
    pub fn cost_of(&self, subproblem: usize) -> u32 {
        if self.is_last_free && subproblem + 1 == self.subproblems.len() { 0 } else { self.cost }
    }

    pub fn new(
        cost: u32,
        subproblems: Vec<Problem>,
        compose: impl Fn(&[Solution]) -> Solution + Send + Sync + 'static,
    ) -> Self {
        Self {
            cost,
            is_last_free: false,
            subproblems: subproblems.into_iter().map(Arc::new).collect(),
            compose: Arc::new(move |solutions| guarded(|| compose(solutions))),
        }
    }
}

impl Application {
    /// Solves `subproblems` in order, and then has `compose` join their solutions.
    ///
    /// Each unit of `cost` halves the share of effort that the subproblems get. `compose` is also called
    /// on unfinished solutions, and must keep their terms whole.
    pub fn decompose(
        cost: u32,
        subproblems: Vec<Problem>,
        compose: impl Fn(&[Solution]) -> Solution + Send + Sync + 'static,
    ) -> Self {
        Self(Plan::Decompose(Decomposition::new(cost, subproblems, compose)))
    }

    /// Waives the cost for the last subproblem, where solving the others shows that the split was a good one.
    pub fn with_last_free(mut self) -> Self {
        if let Plan::Decompose(decomposition) = &mut self.0 {
            decomposition.is_last_free = true;
        }
        self
    }

    /// Works on the problem in steps.
    pub fn close(closer: impl Closer + 'static) -> Self {
        Self(Plan::Close(Box::new(closer)))
    }

    /// Solves `simpler` instead, whose solutions are those of the problem.
    pub fn rewrite(simpler: Problem) -> Self {
        Self::decompose(0, vec![simpler], |solutions| solutions[0].clone())
    }

    pub fn solved(solution: Solution) -> Self {
        Self::decompose(0, Vec::new(), move |_| solution.clone())
    }
}

/// Work on one problem that is done in steps, so that cheaper work elsewhere can come in between.
pub trait Closer: Send {
    /// About the binary logarithm of the terms that the next step evaluates. Starting on a problem is 8.
    fn effort(&self) -> u32;

    fn step(&mut self, problem: &Problem, context: &mut Context) -> Progress;
}

/// A [`Closer`] whose panics are caught in the library that defines it.
pub(crate) trait GuardedCloser: Send {
    fn guarded_effort(&self) -> u32;

    fn guarded_step(&mut self, problem: &Problem, context: &mut Context) -> Result<Progress, Panicked>;
}

impl<C: Closer> GuardedCloser for C {
    fn guarded_effort(&self) -> u32 {
        const MOST: u32 = 40;
        guarded(|| self.effort()).map_or(MOST, |effort| effort.min(MOST))
    }

    fn guarded_step(&mut self, problem: &Problem, context: &mut Context) -> Result<Progress, Panicked> {
        guarded(|| self.step(problem, context))
    }
}

/// A rule as [`register_rule!`](crate::register_rule) enters it.
pub struct Registration {
    pub name: &'static str,
    pub documentation: &'static str,
    /// The package that defines it.
    pub origin: &'static str,
    pub phase: Phase,
    /// Within a phase, lower comes first.
    pub order: u32,
    pub(crate) apply: fn(&Problem, &mut Context) -> Result<Vec<Application>, Panicked>,
}

impl Registration {
    #[doc(hidden)]
    pub const fn new<R: Rule + Default>(
        name: &'static str,
        documentation: &'static str,
        origin: &'static str,
        phase: Phase,
        order: u32,
    ) -> Self {
        Self {
            name,
            documentation,
            origin,
            phase,
            order,
            apply: |problem, context| guarded(|| R::default().apply(problem, context)),
        }
    }
}

inventory::collect!(Registration);

/// Declares a unit struct and registers it as a rule. Its doc comment is its manual.
#[macro_export]
macro_rules! register_rule {
    ($(#[doc = $doc:literal])+ $type:ident, name = $name:literal, phase = $phase:ident, order = $order:expr) => {
        $(#[doc = $doc])+
        #[derive(Default)]
        struct $type;

        $crate::inventory::submit! {
            $crate::Registration::new::<$type>(
                $name,
                concat!($($doc, "\n"),+),
                env!("CARGO_PKG_NAME"),
                $crate::Phase::$phase,
                $order,
            )
        }
    };
}

/// The rules of a search, in the order they are tried.
#[derive(Clone)]
pub struct Rules(Vec<&'static Registration>);

impl Rules {
    /// Every rule that is linked in.
    pub fn linked() -> Self {
        inventory::iter::<Registration>().collect()
    }

    pub fn iter(&self) -> impl Iterator<Item = &'static Registration> {
        self.0.iter().copied()
    }
}

impl FromIterator<&'static Registration> for Rules {
    fn from_iter<I: IntoIterator<Item = &'static Registration>>(rules: I) -> Self {
        let mut rules = Vec::from_iter(rules);
        rules.sort_by_key(|entry| (entry.phase, entry.order, entry.name));
        Self(rules)
    }
}
