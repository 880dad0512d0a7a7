//! The most promising unfinished program in a graph.

use std::collections::HashMap;

use margay_ir::{Problem, Solution};

use super::{Alternative, AndId, Graph, OrId, ROOT, open};

/// What a split must gain, as a share of the whole program. Without it, the best program would be the
/// deepest: one more split can nearly always solve one more base case.
const PRICE_OF_A_SPLIT: f64 = 0.15;

#[derive(Default)]
struct Sketch {
    /// The share of the whole program that it solves, less the price of its splits.
    score: f64,
    /// One for each problem that it is about.
    parts: Vec<Solution>,
    /// The solved problems in it.
    solved: Vec<OrId>,
}

struct Sketcher<'a> {
    graph: &'a Graph,
    /// For the solved problems that have been checked, whether the solution stands.
    verdicts: HashMap<OrId, bool>,
}

impl Graph {
    /// Most solutions have only passed a few tests, so those that are used must also pass `stands`.
    pub fn best_partial(&self, stands: &mut dyn FnMut(&Problem, &Solution) -> bool) -> Vec<Solution> {
        let mut sketcher = Sketcher { graph: self, verdicts: HashMap::new() };
        loop {
            let sketch = sketcher.of_all(ROOT, 1.0);
            let Some(&node) = sketch.solved.iter().find(|node| !sketcher.verdicts.contains_key(node)) else {
                return sketch.parts;
            };
            let verdict =
                self.own_solution(node).is_some_and(|solution| stands(self.problem(node), &solution));
            sketcher.verdicts.insert(node, verdict);
        }
    }

    /// That no test reaches a branch is too little to leave it out.
    fn own_solution(&self, node: OrId) -> Option<Solution> {
        let solution = self.solution(*self.ors[node].solved_by.first()?)?;
        (solution.pre.is_true() && !solution.term.is_failure()).then_some(solution)
    }
}

impl Sketcher<'_> {
    fn of_all(&self, id: AndId, share: f64) -> Sketch {
        let and = &self.graph.ands[id];
        let share = share / and.decomposition.subproblems.len().max(1) as f64;

        let mut whole = Sketch::default();
        for (index, problem) in and.decomposition.subproblems.iter().enumerate() {
            let own = and.opened.get(index).and_then(|&child| self.of_problem(child, share));
            let own = own.unwrap_or_else(|| Sketch { parts: vec![open(problem)], ..Sketch::default() });
            whole.score += own.score;
            whole.parts.extend(own.parts);
            whole.solved.extend(own.solved);
        }
        whole
    }

    fn of_problem(&self, node: OrId, share: f64) -> Option<Sketch> {
        let (graph, or) = (self.graph, &self.graph.ors[node]);
        if let Some(solution) = graph.own_solution(node).filter(|_| self.verdicts.get(&node) != Some(&false))
        {
            return Some(Sketch { score: share, parts: vec![solution], solved: vec![node] });
        }

        let mut splits = or.alternatives.iter().filter_map(|&alternative| match alternative {
            Alternative::And(and) if !graph.ands[and].opened.is_empty() => Some(and),
            _ => None,
        });
        let (and, sketch) = if or.problem.guide.is_some() {
            // In a repair, the first way to narrow the faulty code down. What is left at the end is the hole.
            let and = splits.find(|&and| graph.ands[and].decomposition.subproblems[0].guide.is_some())?;
            (and, self.of_all(and, share))
        } else {
            let priced = |and: AndId| {
                let price = if graph.ands[and].decomposition.cost > 0 { PRICE_OF_A_SPLIT } else { 0.0 };
                let sketch = (share > price).then(|| self.of_all(and, share))?;
                (sketch.score > price).then_some((and, Sketch { score: sketch.score - price, ..sketch }))
            };
            splits.filter_map(priced).min_by(|(_, a), (_, b)| b.score.total_cmp(&a.score))?
        };
        Some(Sketch { parts: vec![graph.compose(and, &sketch.parts)], ..sketch })
    }
}
