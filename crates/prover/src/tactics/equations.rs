//! Uses a given equation, usually the induction hypothesis, in one direction or the other.
//!
//! With `double(n) == plus(n, n)` given, the claim `S(double(n)) == plus(n, S(n))` becomes one about `plus` alone.

use super::{Effort, Search};
use crate::kernel::{Goal, Head, Term, Theorem};

pub fn rewrite(search: &mut Search, goal: &Goal, effort: &Effort) -> Option<Theorem> {
    let effort = Effort { equations: effort.equations.checked_sub(1)?, ..effort.clone() };
    let choices = choices(search, goal);

    if choices.is_empty() {
        let reduction = search.logic.congruence(goal)?;
        return search.follow(reduction, &effort).ok();
    }
    choices.into_iter().find_map(|(position, part)| {
        let reduction = search.logic.use_equation(goal, position, part)?;
        search.follow(reduction, &effort).ok()
    })
}

/// The position of the first equation that is of use, with each of its parts that occurs elsewhere in the goal.
pub fn choices(search: &mut Search, goal: &Goal) -> Vec<(usize, Term)> {
    /// Of the summands of one equation.
    const MOST_PARTS: usize = 2;

    let statement = goal.statement();

    for is_in_claim in [true, false] {
        for (position, &equation) in statement.given.iter().enumerate().rev() {
            let terms = &search.logic.terms;
            let (Head::Eq, &[a, b]) = terms.parts(equation) else { continue };

            let others = statement.given.iter().filter(|&&other| !is_in_claim && other != equation);
            let occurs = |&part: &Term| {
                others.clone().chain([&statement.claim]).any(|&other| terms.contains(other, part))
            };
            let is_compound = |&part: &Term| !terms.is_var(part) && !terms.is_constructed(part);
            let mut parts: Vec<Term> =
                terms.solvable([a, b]).into_iter().filter(is_compound).filter(occurs).collect();

            parts.sort_by_key(|&part| std::cmp::Reverse(terms.size(part)));
            parts.truncate(MOST_PARTS);
            if let [first, second] = parts[..]
                && search.explorer.order.is_simpler(&mut search.logic, first, second)
            {
                parts.reverse();
            }

            if !parts.is_empty() {
                return parts.into_iter().map(|part| (position, part)).collect();
            }
        }
    }
    Vec::new()
}
