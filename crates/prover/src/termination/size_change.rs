//! Size-change graphs, and the test on their closure under composition.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Change {
    NotUp,
    Down,
}

/// What one call, or a chain of calls, does to measures.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Graph {
    caller: usize,
    callee: usize,
    /// From a measure of the caller to one of the callee.
    edges: BTreeMap<(usize, usize), Change>,
}

impl Graph {
    pub fn new(caller: usize, callee: usize) -> Self {
        Self { caller, callee, edges: BTreeMap::new() }
    }

    pub fn add(&mut self, from: usize, to: usize, change: Option<Change>) {
        if let Some(change) = change {
            let known = self.edges.entry((from, to)).or_insert(change);
            *known = change.max(*known);
        }
    }

    pub fn has_decrease(&self) -> bool {
        self.edges.values().any(|&change| change == Change::Down)
    }

    fn then(&self, next: &Graph) -> Graph {
        let mut chain = Graph::new(self.caller, next.callee);
        for (&(from, middle), &first) in &self.edges {
            for (&(_, to), &second) in next.edges.range((middle, 0)..(middle + 1, 0)) {
                chain.add(from, to, Some(first.max(second)));
            }
        }
        chain
    }
}

/// If no chain of `calls` can go on for ever, the measures of `function` that see to it.
pub fn terminates<'a>(calls: impl Iterator<Item = &'a Graph>, function: usize) -> Option<BTreeSet<usize>> {
    const MOST_CHAINS: usize = 20_000;

    let calls: IndexSet<Graph> = calls.cloned().collect();
    let mut chains = calls.clone();
    let mut used = BTreeSet::new();
    let mut next = 0;

    while let Some(chain) = chains.get_index(next).cloned() {
        if chain.caller == chain.callee && chain.then(&chain) == chain {
            let (&(measure, _), _) =
                chain.edges.iter().find(|&(&(from, to), &change)| from == to && change == Change::Down)?;
            used.extend((chain.caller == function).then_some(measure));
        }
        if chains.len() > MOST_CHAINS {
            return None;
        }

        chains.extend(calls.iter().filter(|call| call.caller == chain.callee).map(|call| chain.then(call)));
        next += 1;
    }
    Some(used)
}

#[cfg(test)]
mod tests {
    use super::Change::{Down, NotUp};
    use super::*;

    fn call(edges: &[(usize, usize, Change)]) -> Graph {
        let mut graph = Graph::new(0, 0);
        edges.iter().for_each(|&(from, to, change)| graph.add(from, to, Some(change)));
        graph
    }

    #[test]
    fn a_lexicographic_order_terminates() {
        let calls = [call(&[(0, 0, Down)]), call(&[(0, 0, NotUp), (1, 1, Down)])];
        assert_eq!(terminates(calls.iter(), 0), Some([0, 1].into()));
    }

    #[test]
    fn calls_that_undo_each_other_do_not() {
        let calls = [call(&[(0, 0, Down)]), call(&[(1, 1, Down)])];
        assert_eq!(terminates(calls.iter(), 0), None);
    }

    #[test]
    fn swapped_arguments_terminate_if_one_shrinks() {
        assert!(terminates([call(&[(0, 1, Down), (1, 0, NotUp)])].iter(), 0).is_some());
        assert!(terminates([call(&[(0, 1, NotUp), (1, 0, NotUp)])].iter(), 0).is_none());
    }
}
