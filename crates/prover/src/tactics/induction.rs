//! Starts an induction: on a variable that the calls of a goal take apart, or on what one of them counts down.

use itertools::Itertools;
use margay_ir::Op;

use super::cases::{Waiting, waiting_calls};
use super::{Effort, Failure, Outcome, Search};
use crate::kernel::{Goal, Head, Sort, Term, Terms, is_comparison};

const MOST_TRIED: usize = 4;

/// A measure, and the first split.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Scheme {
    measure: Term,
    subject: Term,
}

/// Proves `goal`, with lemmas that may nest so deeply.
pub fn induct(search: &mut Search, goal: &Goal, lemmas: u8) -> Outcome {
    let simplified = search.logic.simplify(goal, &search.rules);

    search.conclude(simplified, |search, goal| {
        let schemes = schemes(search, goal);
        if schemes.is_empty() {
            return search.prove(goal, &Effort::new(0));
        }

        // Each scheme gets a cheap attempt before any gets a dear one.
        for (lemmas, scheme) in [0, lemmas].into_iter().dedup().cartesian_product(schemes) {
            let Some(induction) = search.logic.induct(goal, scheme.measure) else { continue };
            let outcome = search.conclude(induction, |search, goal| {
                let cases = search.logic.cases(goal, scheme.subject).ok_or(Failure::Stuck)?;
                search.follow(cases, &Effort::new(lemmas))
            });

            if !matches!(outcome, Err(Failure::Stuck)) {
                return outcome;
            }
        }
        Err(Failure::Stuck)
    })
}

/// The likeliest first.
fn schemes(search: &mut Search, goal: &Goal) -> Vec<Scheme> {
    let waiting = waiting_calls(search, goal);
    let terms = &mut search.logic.terms;

    // A variable is a poor choice where a call has it and does not take it apart.
    let doubt = |var: Term| {
        let with_var = waiting.iter().filter(|own| terms.args(own.call).contains(&var));
        with_var.map(|own| if own.subject == var { -1 } else { 1 }).sum::<i32>()
    };
    let vars = waiting
        .iter()
        .map(|own| own.subject)
        .filter(|&own| terms.is_var(own) && terms.sort(own) != Sort::BOOLEAN);
    let vars = vars.unique().sorted_by_key(|&var| doubt(var)).collect_vec();

    let sizes = vars.iter().map(|&var| terms.make(Head::Size, &[var], Sort::BIG_INT)).collect_vec();
    let structural =
        sizes.iter().zip(&vars).map(|(&measure, &subject)| Scheme { measure, subject }).collect_vec();
    let counted = waiting.iter().flat_map(|own| counted(search, own)).collect_vec();

    let all =
        structural.iter().copied().take(MOST_TRIED - 1).chain(counted).chain(structural.iter().copied());
    all.unique().take(MOST_TRIED).collect()
}

/// The schemes that follow a call which does not recur on the structure of one argument.
fn counted(search: &mut Search, waiting: &Waiting) -> Vec<Scheme> {
    let Waiting { call, subject, .. } = *waiting;
    let (Head::Call(callee), args) = (search.logic.terms.head(call), search.logic.terms.args(call)) else {
        return Vec::new();
    };

    if is_comparison(&search.logic.terms, subject) {
        let terms = &mut search.logic.terms;
        let sides = terms.args(subject).into_iter().map(|side| widened(terms, side)).collect_vec();
        let measures = [terms.minus(sides[1], sides[0]), terms.minus(sides[0], sides[1])];

        return measures.into_iter().map(|measure| Scheme { measure, subject }).collect();
    }

    let (logic, mut parts) = (&mut search.logic, Vec::new());
    for measure in search.measures.get(&callee.0).into_iter().flatten() {
        parts.extend(logic.measure(callee, &args, measure).map(|own| widened(&mut logic.terms, own)));
    }
    if parts.is_empty() || !logic.terms.is_var(subject) {
        return Vec::new();
    }
    vec![Scheme { measure: logic.terms.make(Head::Sum, &parts, Sort::BIG_INT), subject }]
}

fn widened(terms: &mut Terms, number: Term) -> Term {
    if terms.sort(number) == Sort::BIG_INT {
        number
    } else {
        terms.other(Op::Convert, &[number], Sort::BIG_INT)
    }
}
