//! The part of the inductive prover that can declare a goal proved. It guesses nothing.
//!
//! Its logic is that of total functions. A function of the program has a value for all arguments: the one that it
//! returns if it does, and otherwise one that is fixed but not known. So does a selection from the wrong
//! constructor, and a division by zero. What is proved here is therefore true of each execution as far as it gets.
//!
//! A [`Theorem`] is made only from a [`Reduction`] of its goal and the theorems of all subgoals. So a lemma is
//! proved before anything uses it, and cannot take part in its own proof.

mod bounds;
mod build;
mod definitions;
mod elements;
mod evaluate;
mod export;
mod goals;
mod polynomials;
mod rewrite;
mod rules;
mod smt;
mod steps;
mod strings;
mod structural;
mod terms;
mod translate;

use std::rc::Rc;

use margay_eval::Evaluator;
use margay_ir::{CallGraph, FunId, Program};
use rustc_hash::{FxHashMap, FxHashSet};

pub use bounds::is_comparison;
pub use definitions::Definition;
pub use goals::{Goal, Reduction, Statement, Step, Theorem};
pub use rules::Rules;
pub use strings::append_function;
pub use terms::{Args, Callee, Head, Sort, Term, Terms};
pub use translate::Site;

/// The functions of one program, as far as the logic may rely on them.
pub struct Logic<'a> {
    pub terms: Terms<'a>,
    pub program: &'a Program,
    pub graph: &'a CallGraph,
    evaluator: &'a Evaluator,
    /// Proved to return and to meet their postconditions, within their preconditions.
    total: FxHashSet<FunId>,
    /// Proved to return within their preconditions, if their postconditions are left out.
    returning: FxHashSet<FunId>,
    /// The functions whose postconditions are left out of the program.
    without_post: Vec<FunId>,
    definitions: FxHashMap<Callee, Rc<Definition>>,
    is_structural: FxHashMap<FunId, bool>,
    content_functions: FxHashMap<Sort, Option<Callee>>,
    /// Of the calls without variables.
    values: FxHashMap<Term, Option<Term>>,
}

impl<'a> Logic<'a> {
    /// The code must compare no references, see no unspecified order, and apply no function to itself.
    pub fn new(evaluator: &'a Evaluator, total: FxHashSet<FunId>, without_post: Vec<FunId>) -> Self {
        let (program, graph) = (&**evaluator.program(), evaluator.call_graph());

        Self {
            evaluator,
            values: FxHashMap::default(),
            returning: FxHashSet::default(),
            terms: Terms::new(program),
            program,
            graph,
            total,
            without_post,
            definitions: FxHashMap::default(),
            is_structural: FxHashMap::default(),
            content_functions: FxHashMap::default(),
        }
    }

    /// `functions` have been proved since.
    pub fn admit(&mut self, functions: impl IntoIterator<Item = FunId>) {
        self.total.extend(functions);
    }

    /// `functions` are proved to return, if their postconditions are left out.
    pub fn admit_equations(&mut self, functions: &[FunId]) {
        self.returning.extend(functions);
        self.definitions.retain(|callee, _| !functions.contains(&callee.0));
    }

    pub fn is_total(&self, function: FunId) -> bool {
        self.total.contains(&function)
    }
}
