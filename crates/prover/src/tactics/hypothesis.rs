//! States the induction hypothesis for the values at which a case needs it.
//!
//! The hypothesis holds for all values of all variables, if only the measure is smaller. So one rule serves
//! accumulators, recursion on several parameters at once, and steps of two.

use itertools::Itertools;

use super::{Effort, Search};
use crate::kernel::{Goal, Head, Reduction, Sort, Term, Terms};

/// On one branch of a proof.
const MOST_INSTANCES: usize = 8;
const MOST_CANDIDATES: usize = 24;

type Bindings = Vec<(Term, Term)>;

pub fn instantiate(search: &mut Search, goal: &Goal, effort: &Effort) -> Option<(Reduction, Effort)> {
    let induction = goal.induction()?.clone();
    let (literals, terms) = (search.logic.literals(goal.statement()), &search.logic.terms);
    let present = terms.subterms(&literals);
    let measured = terms.vars(&[induction.measure]);
    let positions =
        (0..induction.vars.len()).filter(|&own| measured.contains(&induction.vars[own])).collect_vec();

    let (matched, plain) = (by_matching(search, goal, &present), by_structure(search, goal));
    let candidates = matched
        .into_iter()
        .map(|values| (values, false))
        .chain(plain.into_iter().map(|values| (values, true)));
    let mut chosen: Vec<Vec<Term>> = Vec::new();
    let mut stated = effort.instances.clone();

    for (values, is_plain) in candidates {
        let has_same_measure = |other: &Vec<Term>| positions.iter().all(|&own| other[own] == values[own]);
        if stated.contains(&values)
            || stated.len() >= MOST_INSTANCES
            || (is_plain && stated.iter().any(has_same_measure))
        {
            continue;
        }

        let (is_decrease, fact) =
            (search.logic.is_decrease(goal, &values)?, search.logic.hypothesis(goal, &values)?);
        let bindings = induction.vars.iter().copied().zip(values.iter().copied()).collect_vec();
        let calls = outermost_calls(&search.logic.terms, &[induction.statement.claim]);
        let calls = calls.into_iter().map(|call| search.logic.terms.replace(call, &bindings)).collect_vec();
        let is_by_size = search
            .logic
            .terms
            .subterms(&[is_decrease])
            .into_iter()
            .any(|own| search.logic.terms.head(own) == Head::Size);

        let mut rewriter = search.logic.rewriter(&search.rules, &goal.statement().given);
        let is_smaller = rewriter.normal(is_decrease);
        if is_smaller == Term::FALSE || (is_by_size && is_smaller != Term::TRUE) {
            continue;
        }

        let calls = calls.into_iter().map(|call| rewriter.normal(call)).collect_vec();
        let is_known = rewriter.normal(fact) == Term::TRUE;
        let calls = outermost_calls(&search.logic.terms, &calls);

        if is_known || is_plain || calls.is_empty() || calls.iter().any(|call| present.contains(call)) {
            chosen.extend((!is_known).then(|| values.clone()));
            stated.push(values);
        }
    }

    let reduction = search.logic.use_hypothesis(goal, &chosen).filter(|_| !chosen.is_empty())?;
    Some((reduction, Effort { instances: stated, ..effort.clone() }))
}

pub fn outermost_calls(terms: &Terms, roots: &[Term]) -> Vec<Term> {
    let within = |&root: &Term| {
        if terms.is_call(root) { vec![root] } else { outermost_calls(terms, terms.parts(root).1) }
    };
    roots.iter().flat_map(within).collect()
}

/// The values that make calls of the statement into calls of the goal. Other variables keep their values.
fn by_matching(search: &mut Search, goal: &Goal, present: &[Term]) -> Vec<Vec<Term>> {
    let (Some(induction), terms) = (goal.induction(), &mut search.logic.terms) else { return Vec::new() };
    let measured = terms.vars(&[induction.measure]);
    let calls = terms
        .subterms(&induction.statement.terms())
        .into_iter()
        .filter(|&call| terms.is_call(call))
        .collect_vec();
    let triggers =
        calls.iter().copied().filter(|&call| measured.iter().any(|&var| terms.contains(call, var)));

    let mut found = Vec::new();
    for trigger in triggers.sorted_by_key(|&call| std::cmp::Reverse(terms.size(call))) {
        for first in extensions(terms, trigger, present, &Vec::new()) {
            let mut whole = first.clone();

            for &call in &calls {
                let is_open =
                    terms.vars(&[call]).iter().any(|var| whole.iter().all(|(bound, _)| bound != var));
                let shares_variable = whole.iter().any(|&(var, _)| terms.contains(call, var));

                if is_open && shares_variable {
                    whole = extensions(terms, call, present, &whole).into_iter().next().unwrap_or(whole);
                }
            }
            found.extend([whole, first]);
        }
    }

    let values = found.into_iter().map(|bindings| {
        let value = |(var, &now): (&Term, &Term)| {
            bindings.iter().find(|(own, _)| own == var).map_or(now, |own| own.1)
        };
        induction.vars.iter().zip(goal.values()).map(value).collect_vec()
    });
    values.unique().filter(|values| values != goal.values()).take(MOST_CANDIDATES).collect()
}

/// The ways to extend `bindings` so that `pattern` becomes one of `present`.
pub fn extensions(terms: &mut Terms, pattern: Term, present: &[Term], bindings: &Bindings) -> Vec<Bindings> {
    let mut found = Vec::new();

    for &term in present {
        let mut extended = bindings.clone();
        if terms.head(term) == terms.head(pattern) && matches_loosely(terms, pattern, term, &mut extended) {
            found.push(extended);
        }
    }
    found
}

/// Like `Terms::matches`, but it solves `n + 1` for `n`, and lets other sums pass.
fn matches_loosely(terms: &mut Terms, pattern: Term, term: Term, bindings: &mut Bindings) -> bool {
    let (patterns, args) = (terms.args(pattern), terms.args(term));

    match terms.head(pattern) {
        Head::Sum | Head::Product if terms.sort(pattern) == terms.sort(term) => {
            let mut open = terms.vars(&[pattern]);
            open.retain(|var| bindings.iter().all(|(bound, _)| bound != var));

            if let [var] = open[..] {
                let unknown = terms.temporary(terms.sort(var));
                let general = terms.replace(pattern, &[bindings.as_slice(), &[(var, unknown)]].concat());
                bindings.extend(terms.solve([general, term], unknown).map(|value| (var, value)));
            }
            true
        }
        head if !patterns.is_empty() && head == terms.head(term) && patterns.len() == args.len() => {
            let pairs = patterns
                .into_iter()
                .zip(args)
                .sorted_by_key(|&(pattern, _)| terms.head(pattern) == Head::Sum);
            pairs.into_iter().all(|(pattern, arg)| matches_loosely(terms, pattern, arg, bindings))
        }
        _ => terms.matches(pattern, term, bindings),
    }
}

/// The values in which a measured variable is one of its own parts, and nothing else changes.
fn by_structure(search: &mut Search, goal: &Goal) -> Vec<Vec<Term>> {
    let (Some(induction), terms) = (goal.induction(), &search.logic.terms) else { return Vec::new() };
    let mut found = Vec::new();

    for (position, (&var, &value)) in induction.vars.iter().zip(goal.values()).enumerate() {
        let is_measured = terms.contains(induction.measure, var) && terms.sort(var) != Sort::BIG_INT;
        let is_part = |&part: &Term| is_measured && part != value && terms.sort(part) == terms.sort(var);

        // The largest parts, as smaller ones come from splits that only looked further.
        let parts = terms.args(value).into_iter().filter(|_| terms.is_constructed(value)).filter(is_part);
        for part in parts {
            let mut values = goal.values().to_vec();
            values[position] = part;
            found.push(values);
        }
    }
    found
}
