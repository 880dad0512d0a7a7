//! Finds a lemma that rewrites a part of a stuck goal, by enumerating terms, and proves it.
//!
//! A goal with `reverse(xs ++ List(x))` leads to `reverse(a ++ b) == reverse(b) ++ reverse(a)`.

use itertools::Itertools;

use super::{Effort, Search};
use crate::conjectures::{Conjecture, Pattern, patterns};
use crate::kernel::{Goal, Term, Theorem};

/// For one goal.
const MOST_PATTERNS: usize = 60;

pub fn explore(search: &mut Search, goal: &Goal, effort: &Effort) -> Option<Theorem> {
    if search.round.operations == 0 {
        return None;
    }

    let mut patterns = patterns(&mut search.logic.terms, &goal.statement().terms());
    patterns.retain(|own| {
        !search.logic.terms.subterms(&[own.term]).into_iter().any(|term| search.logic.is_unknown_call(term))
    });
    patterns.truncate(MOST_PATTERNS);

    for pattern in &patterns {
        let conditional =
            if search.round.has_conditions { conditions(search, goal, pattern) } else { Vec::new() };

        // A condition is added only to a pattern that has no equation without one.
        let mut choices = [Vec::new()].into_iter().chain(conditional);
        let found = choices.find_map(|conditions| {
            (!search.is_spent()).then(|| conjecture(search, pattern.term, &conditions))?
        });

        if found.is_some_and(|conjecture| adopt(search, conjecture, effort.lemmas - 1)) {
            return search.prove(goal, effort).ok();
        }
    }
    None
}

/// The smallest equation for `pattern` that is not what is being proved anyway.
fn conjecture(search: &mut Search, pattern: Term, conditions: &[Term]) -> Option<Conjecture> {
    (0..=search.round.operations).find_map(|operations| {
        let found = search.explorer.conjectures(
            &mut search.logic,
            &mut search.samples,
            (pattern, conditions),
            operations,
        );
        found.into_iter().find(|own| !search.is_futile(&own.statement))
    })
}

/// Proves `conjecture` and makes it a rule. Returns whether that is new.
fn adopt(search: &mut Search, conjecture: Conjecture, lemmas: u8) -> bool {
    let Conjecture { statement, left, right } = conjecture;
    let mut rewriter = search.logic.rewriter(&search.rules, &statement.given);
    let (normal_left, normal_right) = (rewriter.normal(left), rewriter.normal(right));

    // The rules may know it by now, or lead back from its other side.
    let is_permutation = search.logic.terms.matches(left, right, &mut Vec::new());
    if normal_left == normal_right
        || (normal_left != left && !is_permutation)
        || search.logic.terms.contains(normal_right, left)
    {
        return false;
    }

    let Some((theorem, names)) = search.lemma(&statement, lemmas) else { return false };
    let [left, right] = [left, right].map(|side| search.logic.terms.replace(side, &names));

    search.add_rewrite(&theorem, left, right)
}

/// What the goal says of the variables of `pattern`: each given literal, and that a number is not negative.
fn conditions(search: &mut Search, goal: &Goal, pattern: &Pattern) -> Vec<Vec<Term>> {
    /// Conditions are only tried on patterns with so few operations below the top.
    const LARGEST: usize = 1;

    if pattern.operations > LARGEST {
        return Vec::new();
    }

    let (given, terms) = (&goal.statement().given, &mut search.logic.terms);
    let back = pattern.bindings.iter().map(|&(var, part)| (part, var)).collect_vec();
    let is_covered = |terms: &mut crate::kernel::Terms, literal: Term| {
        let gone =
            pattern.bindings.iter().map(|&(_, part)| (part, terms.temporary(terms.sort(part)))).collect_vec();
        let rest = terms.replace(literal, &gone);

        terms.vars(&[rest]).iter().all(|var| gone.iter().any(|(_, own)| own == var))
    };

    let mut found = Vec::new();
    for &literal in given {
        if is_covered(terms, literal) {
            found.push(terms.replace(literal, &back));
        }
    }

    for &(var, part) in &pattern.bindings {
        let terms = &mut search.logic.terms;
        if terms.type_of(var).is_integer() {
            let zero = terms.number(0.into(), terms.sort(var));
            let (general, own) = (terms.at_most(zero, var), terms.at_most(zero, part));

            found.extend(
                (search.logic.rewriter(&search.rules, given).normal(own) == Term::TRUE).then_some(general),
            );
        }
    }

    found.retain(|&condition| !search.logic.terms.contains(condition, pattern.term));
    found.into_iter().unique().map(|condition| vec![condition]).collect()
}
