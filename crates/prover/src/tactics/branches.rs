//! The splits that a goal asks for by itself: on the condition of an `if`, and on the sides of an `||`.

use margay_ir::Type;

use super::{Effort, Search};
use crate::kernel::{Goal, Head, Reduction, Term, Terms, Theorem};

/// Splits on the first test that decides a conditional or asks for a constructor, and takes records apart.
pub fn split_conditional(search: &mut Search, goal: &Goal) -> Option<Reduction> {
    let terms = &search.logic.terms;
    let subjects: Vec<Term> = terms
        .subterms(&goal.statement().terms())
        .into_iter()
        .filter_map(|term| match terms.parts(term) {
            (Head::If, &[condition, ..]) => Some(subject_of(terms, condition)),
            (Head::Is(_), _) => Some(subject_of(terms, term)),
            (Head::Project(_), &[whole]) if terms.is_var(whole) => Some(whole),
            (Head::Field(..), &[whole]) if terms.is_var(whole) && is_record(terms, whole) => Some(whole),
            _ => None,
        })
        .collect();

    subjects.into_iter().find_map(|subject| search.logic.cases(goal, subject))
}

/// Splits on the first test in a literal that has connectives.
pub fn split_disjunction(search: &mut Search, goal: &Goal) -> Option<Reduction> {
    let terms = &search.logic.terms;
    let is_compound = |&term: &Term| matches!(terms.head(terms.polarity(term).0), Head::And | Head::Or);

    let compound = goal.statement().terms().into_iter().find_map(|literal| {
        match terms.parts(terms.polarity(literal).0) {
            (Head::Eq, sides) => sides.iter().copied().find(is_compound),
            _ => Some(literal).filter(is_compound),
        }
    })?;
    search.logic.cases(goal, subject_of(terms, compound))
}

/// Each given disjunction doubles the cases, and few of them matter. So the goal is first tried without them.
pub fn without_disjunctions(search: &mut Search, goal: &Goal, effort: &Effort) -> Option<Theorem> {
    /// With fewer, the attempt would save little.
    const FEWEST: usize = 2;

    let (terms, mut disjunctions) = (&search.logic.terms, goal.statement().given.clone());
    disjunctions.retain(|&fact| matches!(terms.head(terms.polarity(fact).0), Head::And | Head::Or));

    if disjunctions.len() < FEWEST || !effort.may_weaken {
        return None;
    }

    let (reduction, effort) = (
        search.logic.without(goal, &disjunctions),
        Effort { lemmas: 0, may_weaken: false, ..effort.clone() },
    );
    search.with_work(Search::WORK_WITHOUT_LEMMAS / 3, |search| search.follow(reduction, &effort).ok())
}

fn is_record(terms: &Terms, value: Term) -> bool {
    terms.program.constructors(terms.type_of(value)).len() == 1
}

/// The term whose value is the first thing that `condition` needs.
pub fn subject_of(terms: &Terms, condition: Term) -> Term {
    let is_open = |value: Term| terms.program.may_be_unseen(terms.type_of(value));

    match terms.parts(condition) {
        (Head::Not | Head::And | Head::Or | Head::If, &[first, ..]) => subject_of(terms, first),
        (Head::Is(_), &[value]) if is_open(value) => condition,
        (Head::Is(_) | Head::Field(..), &[value]) if !is_open(value) => innermost(terms, value),
        _ => {
            let inner = terms.subterms(&[condition]).into_iter().find(|&term| terms.head(term) == Head::If);
            inner.map_or(condition, |conditional| subject_of(terms, conditional))
        }
    }
}

/// What must be taken apart first to see `value`.
fn innermost(terms: &Terms, value: Term) -> Term {
    match terms.parts(value) {
        (Head::Field(..), &[whole]) if !terms.is_constructed(whole) => innermost(terms, whole),
        (Head::Project(_), &[whole])
            if terms.is_var(whole) && matches!(terms.type_of(whole), Type::Tuple(_)) =>
        {
            whole
        }
        (Head::If, _) => subject_of(terms, value),
        _ => value,
    }
}
