//! The [`Rule`] trait and its registry.

use std::sync::Arc;

use margay_ir::{Problem, Solution};

use crate::{Context, Progress};

/// A way to solve a problem, or to turn it into others. Rules are not trusted: results are proved afresh.
pub trait Rule: Sync {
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

#[non_exhaustive]
pub enum Application {
    Decompose(Decomposition),
    Close(Box<dyn Closer>),
}

type Compose = dyn Fn(&[Solution]) -> Solution + Send + Sync;

#[derive(Clone)]
pub struct Decomposition {
    pub(crate) cost: u32,
    pub(crate) subproblems: Vec<Arc<Problem>>,
    pub(crate) compose: Arc<Compose>,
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
        Self::Decompose(Decomposition {
            cost,
            subproblems: subproblems.into_iter().map(Arc::new).collect(),
            compose: Arc::new(compose),
        })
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

/// A rule as [`register_rule!`](crate::register_rule) enters it.
pub struct Registration {
    pub name: &'static str,
    pub documentation: &'static str,
    pub phase: Phase,
    /// Within a phase, lower comes first.
    pub order: u32,
    pub rule: &'static dyn Rule,
}

inventory::collect!(Registration);

/// Declares a unit struct and registers it as a rule. Its doc comment is its manual.
#[macro_export]
macro_rules! register_rule {
    ($(#[doc = $doc:literal])+ $type:ident, name = $name:literal, phase = $phase:ident, order = $order:expr) => {
        $(#[doc = $doc])+
        struct $type;

        $crate::inventory::submit! {
            $crate::Registration {
                name: $name,
                documentation: concat!($($doc, "\n"),+),
                phase: $crate::Phase::$phase,
                order: $order,
                rule: &$type,
            }
        }
    };
}

/// The rules of a search, in the order they are tried.
#[derive(Clone)]
pub struct Rules(Vec<&'static Registration>);

impl Rules {
    /// Every rule that is linked in.
    pub fn all() -> Self {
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
