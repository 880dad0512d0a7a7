//! Small terms over some variables, one for each way of behaving on a few tests.

use itertools::Itertools;
use margay_eval::Handle;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::components::{Component, Components};
use super::samples::{Samples, Values};
use crate::kernel::{Logic, Sort, Term};

/// How many of the tests tell the bank's terms apart.
const WIDTH: usize = 20;
/// A pattern that has a value on fewer of them matches too much.
const FEWEST_TESTS: usize = 5;
/// For one component, of each number of operations. The bank keeps terms, and a search only looks at them.
const MOST_KEPT: usize = 500;
const MOST_SEEN: usize = 12_000;
const MOST_MATCHES: usize = 24;
/// So many are ruled out in the time of one step on terms.
const COMBINATIONS_PER_STEP: u64 = 4;

type Operands = SmallVec<[usize; 4]>;
type Handles = SmallVec<[Handle; 4]>;

enum Recipe {
    Leaf(Term),
    /// The positions of a component and of the entries for its holes.
    Operation(usize, Operands),
}

struct Entry {
    recipe: Recipe,
    values: [Handle; WIDTH],
}

#[derive(Default)]
pub struct Bank {
    entries: Vec<Entry>,
    /// For each number of operations, the positions of the entries of each sort.
    levels: Vec<FxHashMap<Sort, Vec<usize>>>,
    seen: FxHashSet<(Sort, [Handle; WIDTH])>,
}

impl Bank {
    pub fn new(logic: &mut Logic, samples: &mut Samples, components: &Components, vars: &[Term]) -> Self {
        let mut bank = Bank { levels: vec![FxHashMap::default()], ..Bank::default() };

        for &leaf in components.constants.iter().chain(vars) {
            let values = samples.values(&mut logic.terms, leaf);
            bank.add(logic.terms.sort(leaf), Recipe::Leaf(leaf), std::array::from_fn(|test| values[test]));
        }
        bank
    }

    fn add(&mut self, sort: Sort, recipe: Recipe, values: [Handle; WIDTH]) {
        let known = values.iter().filter(|&&value| value != Handle::UNKNOWN).count();

        if let Some(level) = self.levels.last_mut().filter(|_| known >= FEWEST_TESTS)
            && self.seen.insert((sort, values))
        {
            level.entry(sort).or_default().push(self.entries.len());
            self.entries.push(Entry { recipe, values });
        }
    }

    fn grow(&mut self, logic: &mut Logic, samples: &mut Samples, components: &Components) {
        let cost = self.levels.len();
        self.levels.push(FxHashMap::default());

        for (position, component) in components.operations.iter().enumerate() {
            for operands in self.operands(logic, component, cost - 1, MOST_KEPT) {
                let values =
                    std::array::from_fn(|test| samples.run(&component.code, &self.args(&operands, test)));
                self.add(logic.terms.sort(component.term), Recipe::Operation(position, operands), values);
            }
        }
    }

    fn args(&self, operands: &[usize], test: usize) -> Handles {
        operands.iter().map(|&entry| self.entries[entry].values[test]).collect()
    }

    /// Entries for the holes of `component` that have `cost` operations together.
    fn operands(&self, logic: &Logic, component: &Component, cost: usize, most: usize) -> Vec<Operands> {
        let sorts = component.holes.iter().map(|&hole| logic.terms.sort(hole)).collect_vec();
        let shares = sorts
            .iter()
            .map(|_| 0..=cost)
            .multi_cartesian_product()
            .filter(|own| own.iter().sum::<usize>() == cost);
        let mut found = Vec::new();

        // Even shares give the fewest combinations, so the limit does not cut those off.
        for share in shares.sorted_by_key(|share| share.iter().copied().max()) {
            let choices: Option<Vec<&Vec<usize>>> =
                sorts.iter().zip(share).map(|(sort, own)| self.levels[own].get(sort)).collect();
            let Some(choices) = choices else { continue };
            let count = choices.iter().fold(1, |count: usize, own| count.saturating_mul(own.len()));

            found.extend((0..count.min(most - found.len())).map(|mut number| {
                let digits = choices.iter().rev().map(|own| {
                    let chosen = own[number % own.len()];
                    number /= own.len();
                    chosen
                });
                let mut operands: Operands = digits.collect();

                // The last hole changes fastest, so `f(a, b)` comes before `f(b, a)`.
                operands.reverse();
                operands
            }));
        }
        found
    }

    /// The terms of `cost` operations that have the values of `target`, where those are known.
    pub fn matches(
        &mut self,
        logic: &mut Logic,
        samples: &mut Samples,
        components: &Components,
        (target, sort): (&Values, Sort),
        cost: usize,
    ) -> Vec<Term> {
        // A rare value rules out most terms at once.
        let rarity = |&test: &usize| target.iter().filter(|&&other| other == target[test]).count();
        let tests = (0..WIDTH)
            .filter(|&test| target[test] != Handle::UNKNOWN)
            .sorted_by_cached_key(rarity)
            .collect_vec();
        if tests.len() < FEWEST_TESTS {
            return Vec::new();
        }

        if cost == 0 {
            let leaves = self.levels[0].get(&sort).into_iter().flatten();
            let fitting = leaves
                .filter(|&&leaf| tests.iter().all(|&test| self.entries[leaf].values[test] == target[test]));
            return fitting.map(|&leaf| self.term(logic, components, &self.entries[leaf].recipe)).collect();
        }
        while self.levels.len() < cost {
            self.grow(logic, samples, components);
        }

        let mut found = Vec::new();
        for (position, component) in components.operations.iter().enumerate() {
            if logic.terms.sort(component.term) != sort {
                continue;
            }

            let mut results: FxHashMap<Handles, Handle> = FxHashMap::default();
            let all = self.operands(logic, component, cost - 1, MOST_SEEN);
            logic.terms.work += all.len() as u64 / COMBINATIONS_PER_STEP;

            for operands in all {
                // A term may run out of fuel where the pattern does not, but not on most tests.
                let mut doubts = 0;
                let fits = tests.iter().all(|&test| {
                    let value = *results
                        .entry(self.args(&operands, test))
                        .or_insert_with_key(|args| samples.run(&component.code, args));

                    doubts += usize::from(value == Handle::UNKNOWN);
                    value == target[test] || (value == Handle::UNKNOWN && doubts <= tests.len() / 3)
                });

                if fits && found.len() < MOST_MATCHES {
                    found.push(self.term(logic, components, &Recipe::Operation(position, operands)));
                }
            }
        }
        found
    }

    fn term(&self, logic: &mut Logic, components: &Components, recipe: &Recipe) -> Term {
        match recipe {
            Recipe::Leaf(term) => *term,
            Recipe::Operation(position, operands) => {
                let component = &components.operations[*position];
                let args =
                    operands.iter().map(|&entry| self.term(logic, components, &self.entries[entry].recipe));
                let changes = component.holes.iter().copied().zip(args).collect_vec();

                logic.terms.replace(component.term, &changes)
            }
        }
    }
}
