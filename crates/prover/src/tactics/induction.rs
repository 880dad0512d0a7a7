//! Starts an induction: on a variable that the calls of a goal take apart, or on what one of them counts down.

use itertools::Itertools;

use super::cases::{Waiting, waiting_calls};
use super::{Effort, Failure, Outcome, Search};
use crate::kernel::{Goal, Head, Logic, Reduction, Sort, Term, is_comparison};

const MOST_TRIED: usize = 4;
/// For the first attempt at a scheme, if lemmas may be sought afterwards.
const WORK_WITHOUT_LEMMAS: u64 = 20_000;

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

        // Each scheme gets a cheap attempt before any gets a dear one, and leaves some work to those after it.
        let plans = [0, lemmas].into_iter().dedup().cartesian_product(schemes).collect_vec();

        for (position, &(own, scheme)) in plans.iter().enumerate() {
            let Some(induction) = search.logic.induct(goal, scheme.measure) else { continue };
            let left = search.deadline.saturating_sub(search.work());
            let share = match position + 1 == plans.len() {
                true => left,
                false if own < lemmas => (left / 4).min(WORK_WITHOUT_LEMMAS),
                false => left * 2 / 3,
            };

            let outcome = search.with_work(share, |search| {
                search.conclude(induction, |search, goal| {
                    let cases = search.logic.cases(goal, scheme.subject).ok_or(Failure::Stuck)?;
                    search.follow(cases, &Effort::new(own))
                })
            });

            if !matches!(outcome, Err(Failure::Stuck)) {
                return outcome;
            }
        }
        Err(Failure::Stuck)
    })
}

/// The cases of the likeliest induction.
pub fn first_cases(search: &mut Search, goal: &Goal) -> Option<Reduction> {
    let scheme = *schemes(search, goal).first()?;
    let induction = search.logic.induct(goal, scheme.measure)?;

    search.logic.cases(induction.subgoals().first()?, scheme.subject)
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
        let sides = search.logic.terms.args(subject);
        let directions = [[sides[1], sides[0]], [sides[0], sides[1]]].into_iter();
        let directions = directions.filter(|&sides| !grows(&mut search.logic, call, sides)).collect_vec();

        let terms = &mut search.logic.terms;
        let schemes = directions.into_iter().map(|sides| {
            let [high, low] = sides.map(|side| terms.widened(side));
            Scheme { measure: terms.minus(high, low), subject }
        });
        return schemes.collect();
    }

    let (logic, mut parts) = (&mut search.logic, Vec::new());
    for measure in search.measures.get(&callee.0).into_iter().flatten() {
        parts.extend(logic.measure(callee, &args, measure).map(|own| logic.terms.widened(own)));
    }
    if parts.is_empty() || !logic.terms.is_var(subject) {
        return Vec::new();
    }
    vec![Scheme { measure: logic.terms.make(Head::Sum, &parts, Sort::BIG_INT), subject }]
}

/// Whether the recursion of `call` plainly makes `high - low` larger.
fn grows(logic: &mut Logic, call: Term, [high, low]: [Term; 2]) -> bool {
    let Head::Call(callee) = logic.terms.head(call) else { return false };
    let (definition, terms) = (logic.definition(callee), &mut logic.terms);
    let (args, gap) = (terms.args(call), terms.minus(high, low));
    let recursions = terms
        .subterms(definition.body.as_slice())
        .into_iter()
        .filter(|&own| terms.head(own) == Head::Call(callee));

    recursions.collect_vec().into_iter().any(|recursion| {
        let recursion = terms.replace(recursion, &definition.bindings(&args));
        let changes = args
            .iter()
            .copied()
            .zip(terms.args(recursion))
            .filter(|&(old, _)| terms.is_var(old))
            .collect_vec();
        let later = terms.replace(gap, &changes);
        let change = terms.minus(later, gap);

        terms.as_number(change).is_some_and(num_traits::Signed::is_positive)
    })
}
