//! Theorems in the forms in which the simplifier applies them.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Theorem;
use super::bounds::is_comparison;
use super::terms::{Head, Term, Terms};

/// An instance of `left` equals that of `right`, if the theorem's conditions hold.
pub struct Rewrite {
    pub left: Term,
    pub right: Term,
    /// Whether the sides differ only in the order of their variables. The rule then only sorts.
    pub is_permutation: bool,
    pub conditions: Vec<Term>,
    pub theorem: Theorem,
}

/// A comparison that is stated of each instance of `trigger` among the numbers at hand.
pub struct Bound {
    pub trigger: Term,
    pub comparison: Term,
    pub conditions: Vec<Term>,
    pub theorem: Theorem,
}

#[derive(Default)]
pub struct Rules {
    rewrites: FxHashMap<Head, Vec<Rc<Rewrite>>>,
    bounds: FxHashMap<Head, Vec<Rc<Bound>>>,
}

impl Rules {
    /// Does nothing unless `theorem` claims that `left` equals `right`.
    pub fn add_rewrite(&mut self, terms: &mut Terms, theorem: &Theorem, left: Term, right: Term) {
        let Some(statement) = theorem.statement().filter(|own| own.claim == terms.equal(left, right)) else {
            return;
        };
        let is_permutation =
            terms.matches(left, right, &mut Vec::new()) && terms.matches(right, left, &mut Vec::new());
        let rule = Rewrite {
            left,
            right,
            is_permutation,
            conditions: statement.given.clone(),
            theorem: theorem.clone(),
        };

        self.rewrites.entry(terms.head(left)).or_default().push(Rc::new(rule));
    }

    /// Does nothing unless `theorem` claims a comparison of numbers.
    pub fn add_bound(&mut self, terms: &Terms, theorem: &Theorem, trigger: Term) {
        let Some(statement) =
            theorem.statement().filter(|own| is_comparison(terms, terms.polarity(own.claim).0))
        else {
            return;
        };
        let bound = Bound {
            trigger,
            comparison: statement.claim,
            conditions: statement.given.clone(),
            theorem: theorem.clone(),
        };

        self.bounds.entry(terms.head(trigger)).or_default().push(Rc::new(bound));
    }

    pub(super) fn rewrites(&self, head: Head) -> &[Rc<Rewrite>] {
        self.rewrites.get(&head).map_or(&[], Vec::as_slice)
    }

    pub(super) fn bounds(&self, head: Head) -> &[Rc<Bound>] {
        self.bounds.get(&head).map_or(&[], Vec::as_slice)
    }
}
