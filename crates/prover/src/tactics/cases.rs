//! Splits on what a call waits for, so that it can be unfolded.
//!
//! `sorted(x :: rest)` waits for the constructor of `rest`, and `power(x, n - 1)` for whether `n - 1` is zero.

use itertools::Itertools;

use super::branches::subject_of;
use super::{Effort, Search};
use crate::kernel::{Goal, Head, Logic, Sort, Term, Theorem};

/// How many different splits are tried on one goal.
const MOST_TRIED: usize = 2;

/// A call that cannot be unfolded yet.
pub struct Waiting {
    pub call: Term,
    /// The term whose value it needs.
    pub subject: Term,
    /// Whether an argument is taken apart or counted down already, so that the split goes on with a recursion.
    pub is_started: bool,
}

/// Those in the claim come first, and inner ones before outer ones.
pub fn waiting_calls(search: &mut Search, goal: &Goal) -> Vec<Waiting> {
    let statement = goal.statement();
    let terms = &search.logic.terms;
    let within = |literal: Term| terms.subterms(&[literal]).into_iter().filter(|&term| terms.is_call(term));
    let calls = statement.terms().into_iter().flat_map(within).unique().collect_vec();

    let mut rewriter = search.logic.rewriter(&search.rules, &statement.given);
    let tests =
        calls.into_iter().filter_map(|call| Some((call, rewriter.unfolded(call).err()??))).collect_vec();

    let waiting = tests.into_iter().map(|(call, test)| {
        let terms = &search.logic.terms;
        let subject = terms.tested_structure(test).filter(|&own| terms.is_var(own));

        Waiting {
            call,
            subject: subject.unwrap_or_else(|| subject_of(terms, test)),
            is_started: is_started(&mut search.logic, call),
        }
    });
    waiting.collect()
}

fn is_started(logic: &mut Logic, call: Term) -> bool {
    let Head::Call(callee) = logic.terms.head(call) else { return false };
    let (definition, terms) = (logic.definition(callee), &logic.terms);
    let is_opened = |arg: Term| matches!(terms.head(arg), Head::New(_) | Head::Sum);

    let mut args = definition.bindings(&terms.args(call)).into_iter();
    args.any(|(param, arg)| is_opened(arg) && definition.inspects(terms, param))
}

/// The splits for the calls that have started.
fn subjects(search: &mut Search, goal: &Goal) -> Vec<Term> {
    let waiting = waiting_calls(search, goal);
    let terms = &search.logic.terms;

    // A call that waits for another call waits for what that one does.
    let first_cause = |mut subject: Term| {
        for _ in 0..waiting.len() {
            subject =
                waiting.iter().find(|inner| inner.call == subject).map_or(subject, |inner| inner.subject);
        }
        subject
    };
    let started = waiting.iter().filter(|own| own.is_started).map(|own| own.subject);
    let (direct, indirect): (Vec<Term>, Vec<Term>) = started.partition(|&subject| !terms.is_call(subject));

    let causes = indirect.iter().map(|&subject| first_cause(subject));
    direct.into_iter().chain(causes).chain(indirect.iter().copied()).unique().collect()
}

pub fn split(search: &mut Search, goal: &Goal, effort: &Effort) -> Option<Theorem> {
    let effort = Effort { cases: effort.cases.checked_sub(1)?, ..effort.clone() };
    let mut subjects = subjects(search, goal);

    // Two Booleans that are claimed or given to be equal.
    let terms = &search.logic.terms;
    subjects.extend(goal.statement().terms().into_iter().find_map(|literal| {
        match terms.parts(terms.polarity(literal).0) {
            (Head::Eq, &[side, _]) if terms.sort(side) == Sort::BOOLEAN => Some(terms.polarity(side).0),
            _ => None,
        }
    }));

    subjects.into_iter().take(MOST_TRIED).find_map(|subject| {
        let reduction = search.logic.cases(goal, subject)?;
        search.follow(reduction, &effort).ok()
    })
}

/// The same for one split, after which lemmas may be sought.
pub fn split_started(search: &mut Search, goal: &Goal, effort: &Effort) -> Option<Theorem> {
    let effort = Effort { cases: effort.cases.checked_sub(2)?, ..effort.clone() };
    let subject = *subjects(search, goal).first()?;
    let reduction = search.logic.cases(goal, subject)?;

    search.follow(reduction, &effort).ok()
}
