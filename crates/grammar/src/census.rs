//! Counts the terms of a grammar without building them.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::{Grammar, NonTerminal};

pub struct Census<'a> {
    grammar: &'a Grammar,
    counts: FxHashMap<NonTerminal, u64>,
    productive: BTreeSet<(usize, usize)>,
}

impl<'a> Census<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self { grammar, counts: FxHashMap::default(), productive: BTreeSet::new() }
    }

    /// The number of whole terms of this size, or `u64::MAX` if there are more.
    pub fn terms(&mut self, size: u32) -> u64 {
        self.count(&self.grammar.start(size))
    }

    /// The positions of the types, each with an operator that builds some term that has been counted.
    pub fn productive(&self) -> impl Iterator<Item = (usize, usize)> {
        self.productive.iter().copied()
    }

    fn count(&mut self, parent: &NonTerminal) -> u64 {
        if let Some(&count) = self.counts.get(parent) {
            return count;
        }

        let mut total: u64 = 0;
        for production in self.grammar.productions(parent) {
            let terms =
                production.operands.iter().map(|operand| self.count(operand)).fold(1, u64::saturating_mul);
            if terms > 0 {
                self.productive.insert((parent.ty, production.operator));
            }
            total = total.saturating_add(terms);
        }
        self.counts.insert(parent.clone(), total);
        total
    }
}
