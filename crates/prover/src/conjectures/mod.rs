//! Guesses lemmas by running terms on tests. No proof rests on this module.
//!
//! A *pattern* is the top of a term in a stuck goal, such as `length(a ++ b)`. Small terms over its variables are
//! enumerated, and one that has the same values and is simpler gives a conjecture.

mod bank;
mod components;
mod order;
mod patterns;
mod samples;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::kernel::{Head, Logic, Statement, Term, Terms};
use bank::Bank;
use components::Components;
pub use order::Order;
pub use patterns::{Pattern, patterns};
pub use samples::Samples;

/// An equation that passes the tests, to be used from left to right.
#[derive(Clone)]
pub struct Conjecture {
    pub statement: Statement,
    pub left: Term,
    pub right: Term,
}

#[derive(Default)]
pub struct Explorer {
    pub order: Order,
    components: Components,
    /// By their variables.
    banks: FxHashMap<Vec<Term>, Bank>,
    /// By the pattern, its conditions, and the number of operations on the other side.
    found: FxHashMap<(Term, Vec<Term>, usize), Vec<Conjecture>>,
}

impl Explorer {
    /// Lets conjectures mention what `terms` and the functions in them do.
    pub fn extend_vocabulary(&mut self, logic: &mut Logic, samples: &mut Samples, terms: &[Term]) {
        if self.components.extend(logic, samples, terms) {
            self.banks.clear();
        }
    }

    /// Equations for `left` under `conditions`, whose other sides have so many operations. The best come first.
    pub fn conjectures(
        &mut self,
        logic: &mut Logic,
        samples: &mut Samples,
        (left, conditions): (Term, &[Term]),
        operations: usize,
    ) -> Vec<Conjecture> {
        let key = (left, conditions.to_vec(), operations);
        if let Some(known) = self.found.get(&key) {
            return known.clone();
        }

        let found = self.search(logic, samples, (left, conditions), operations);
        self.found.insert(key, found.clone());
        found
    }

    fn search(
        &mut self,
        logic: &mut Logic,
        samples: &mut Samples,
        (left, conditions): (Term, &[Term]),
        operations: usize,
    ) -> Vec<Conjecture> {
        let vars = logic.terms.vars(&[left]).into_iter().sorted().collect_vec();
        let given = [guards(logic, &[left]), conditions.to_vec()].concat();
        let target = samples.values_where(&mut logic.terms, left, &given);

        let confirmed = |logic: &mut Logic, samples: &mut Samples, right: Term| {
            if differs_only_inside(logic, samples, left, right) {
                return None;
            }

            let given = [given.clone(), guards(logic, &[right])].concat().into_iter().unique().collect();
            let statement = Statement { given, claim: logic.terms.equal(left, right) };

            samples.is_plausible(&mut logic.terms, &statement).then_some(Conjecture {
                statement,
                left,
                right,
            })
        };

        let bank = self
            .banks
            .entry(vars.clone())
            .or_insert_with(|| Bank::new(logic, samples, &self.components, &vars));
        let mut matches =
            bank.matches(logic, samples, &self.components, (&target, logic.terms.sort(left)), operations);

        matches.retain(|&right| self.order.is_simpler(logic, right, left));
        matches.sort_by(|&a, &b| logic.terms.compare(a, b));
        matches.dedup();
        matches.truncate(MOST_CONFIRMED);

        if conditions.is_empty() && operations == OPERATIONS_OF_SWAP {
            matches.extend(swaps(&mut logic.terms, left));
        }
        matches.into_iter().filter_map(|right| confirmed(logic, samples, right)).collect()
    }
}

/// A pattern with two variables swapped is tried after the terms of so many operations.
const OPERATIONS_OF_SWAP: usize = 2;

/// `pattern` with two variables swapped, if it applies only one function. The bank keeps one of two equal terms and
/// the order prefers neither, so commutativity would not be found otherwise.
fn swaps(terms: &mut Terms, pattern: Term) -> Vec<Term> {
    if !terms
        .subterms(&[pattern])
        .into_iter()
        .all(|own| terms.is_var(own) || terms.head(own) == terms.head(pattern))
    {
        return Vec::new();
    }

    let pairs = terms
        .vars(&[pattern])
        .into_iter()
        .tuple_combinations()
        .filter(|&(a, b)| terms.sort(a) == terms.sort(b));
    pairs.collect_vec().into_iter().map(|(a, b)| terms.replace(pattern, &[(a, b), (b, a)])).collect()
}

/// Whether the two apply one function to equal arguments. The lemma to prove is then about those.
fn differs_only_inside(logic: &mut Logic, samples: &mut Samples, left: Term, right: Term) -> bool {
    let terms = &mut logic.terms;
    let mut pairs = terms.args(left).into_iter().zip(terms.args(right));

    terms.head(left) == terms.head(right)
        && pairs.all(|(a, b)| {
            terms.sort(a) == terms.sort(b) && {
                let claim = terms.equal(a, b);
                !samples.refutes(terms, &Statement { given: Vec::new(), claim })
            }
        })
}

/// Of the terms that match on the bank's few tests, how many get all the others.
const MOST_CONFIRMED: usize = 4;

/// The conditions under which the calls in `roots` can be unfolded.
pub fn guards(logic: &mut Logic, roots: &[Term]) -> Vec<Term> {
    let mut guards = Vec::new();

    for call in logic.terms.subterms(roots) {
        if let Head::Call(callee) = logic.terms.head(call)
            && let definition = logic.definition(callee)
            && definition.body.is_some()
        {
            let guard = logic.terms.replace(definition.guard, &definition.bindings(&logic.terms.args(call)));
            guards.extend(logic.terms.conjuncts(guard));
        }
    }
    guards
}
