//! The graph as a tree of plain values.

use margay_ir::Solution;

use super::{Alternative, Graph, OrId, ROOT};
use crate::{AttemptNode, ProblemNode, Spent};

/// The attempts that make up a candidate, outermost first, with the solutions they had then.
#[derive(Clone, Default)]
pub struct Route(Vec<(Alternative, &'static str, Option<Solution>)>);

impl Route {
    pub fn rules(&self) -> Vec<&'static str> {
        self.0.iter().map(|&(_, rule, _)| rule).collect()
    }
}

impl Graph {
    pub fn route(&self) -> Route {
        Route(
            self.winners(ROOT)
                .into_iter()
                .map(|winner| (winner, self.rule(winner), self.solution(winner)))
                .collect(),
        )
    }

    pub fn tree(&self, route: &Route) -> Vec<ProblemNode> {
        self.ands[ROOT].opened.iter().map(|&node| self.problem_node(node, route)).collect()
    }

    fn problem_node(&self, node: OrId, route: &Route) -> ProblemNode {
        let or = &self.ors[node];
        let attempts: Vec<AttemptNode> =
            or.alternatives.iter().map(|&alternative| self.attempt_node(alternative, route)).collect();

        ProblemNode {
            problem: or.problem.clone(),
            spent: with_totals(or.spent.clone(), attempts.iter().map(|attempt| &attempt.spent)),
            attempts,
        }
    }

    fn attempt_node(&self, alternative: Alternative, route: &Route) -> AttemptNode {
        let (own, opened, in_all) = match alternative {
            Alternative::Task(task) => (self.tasks[task].spent.clone(), &[][..], 0),
            Alternative::And(and) => {
                let and = &self.ands[and];
                (Spent::default(), &and.opened[..], and.decomposition.subproblems.len())
            }
        };
        let subproblems: Vec<ProblemNode> =
            opened.iter().map(|&node| self.problem_node(node, route)).collect();
        let on_route = route.0.iter().find(|(winner, ..)| *winner == alternative);

        AttemptNode {
            rule: self.rule(alternative),
            spent: with_totals(own, subproblems.iter().map(|node| &node.spent)),
            solution: on_route.map_or_else(|| self.solution(alternative), |(.., solution)| solution.clone()),
            is_winner: on_route.is_some(),
            unopened: in_all - subproblems.len(),
            subproblems,
        }
    }
}

fn with_totals<'a>(own: Spent, below: impl Iterator<Item = &'a Spent>) -> Spent {
    below.fold(own, |total, more| Spent {
        time: total.time + more.time,
        terms: total.terms + more.terms,
        ..total
    })
}
