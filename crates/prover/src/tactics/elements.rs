//! Reads `forall` and `exists` as quantifiers.
//!
//! To prove `xs.forall(p)`, take any element of `xs`. What is given of all elements is then stated of that one.

use itertools::Itertools;
use margay_ir::Op;

use super::{Effort, Search};
use crate::kernel::{Goal, Reduction, Term, Theorem};

/// Each instance can double the number of cases.
const MOST_INSTANCES: usize = 8;

pub fn instantiate(search: &mut Search, goal: &Goal, effort: &Effort) -> Option<Theorem> {
    let mut positions = (0..=goal.statement().given.len()).rev();
    let (reduction, effort) = match positions.find_map(|position| search.logic.witness(goal, position)) {
        Some(witness) => (witness, effort.clone()),
        None => {
            (instances(search, goal)?, Effort { elements: effort.elements.checked_sub(1)?, ..effort.clone() })
        }
    };

    for subgoal in reduction.subgoals() {
        super::contracts::learn(search, &subgoal.statement().terms());

        if search.round.operations > 0 {
            search.explorer.extend_vocabulary(
                &mut search.logic,
                &mut search.samples,
                &subgoal.statement().terms(),
            );
        }
    }
    search.follow(reduction, &effort).ok()
}

/// For the terms that the goal looks for in some set.
fn instances(search: &mut Search, goal: &Goal) -> Option<Reduction> {
    let literals = search.logic.literals(goal.statement());
    let terms = &search.logic.terms;
    let sought = terms.subterms(&literals).into_iter().filter(|&term| terms.op(term) == Some(&Op::Contains));
    let elements = sought.map(|term| terms.args(term)[1]).unique().collect_vec();

    let mut instances: Vec<(Term, Term)> = literals.iter().copied().cartesian_product(elements).collect();
    instances.retain(|&(literal, element)| {
        let fact = search.logic.element_fact(literal, element);
        fact.is_some_and(|fact| search.logic.rewriter(&search.rules, &literals).normal(fact) != Term::TRUE)
    });
    instances.truncate(MOST_INSTANCES);

    (!instances.is_empty()).then(|| search.logic.use_elements(goal, &instances))?
}
