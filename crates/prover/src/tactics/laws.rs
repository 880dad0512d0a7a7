//! States one of the user's own lemmas for the terms of a stuck goal.

use super::hypothesis::{extensions, outermost_calls};
use super::{Effort, Search};
use crate::kernel::{Goal, Term, Theorem};

/// For one goal.
const MOST_TRIED: usize = 3;

pub fn instantiate(search: &mut Search, goal: &Goal, effort: &Effort) -> Option<Theorem> {
    let effort = Effort { laws: effort.laws.checked_sub(1)?, ..effort.clone() };
    let (literals, mut instances) = (search.logic.literals(goal.statement()), Vec::new());
    let present = search.logic.terms.subterms(&literals);

    for law in search.lemmas.laws.clone() {
        let (statement, terms) = (law.goal().statement(), &mut search.logic.terms);
        let (vars, mut found) = (terms.vars(&statement.terms()), vec![Vec::new()]);

        // Each call of the lemma may give values to more of its variables.
        for call in outermost_calls(terms, &statement.terms()) {
            let more: Vec<_> =
                found.iter().flat_map(|known| extensions(terms, call, &present, known)).collect();

            found.extend(more.into_iter().take(MOST_TRIED));
        }

        for values in found.into_iter().filter(|values| values.len() == vars.len()) {
            let fact = statement.instance(&mut search.logic.terms, &values);
            let is_new =
                search.logic.rewriter(&search.rules, &goal.statement().given).normal(fact) != Term::TRUE;

            if is_new && instances.iter().all(|(_, _, other)| *other != fact) {
                instances.push((law.clone(), values, fact));
            }
        }
    }

    instances.into_iter().take(MOST_TRIED).find_map(|(law, values, _)| {
        let reduction = search.logic.use_lemma(goal, &law, &values)?;
        search.follow(reduction, &effort).ok()
    })
}
