//! Proves a stuck goal as an instance of a more general statement, by an induction of its own.
//!
//! As far as tests allow, literals are dropped, terms become variables, and the occurrences of one variable get
//! different names. So `sorted(sort(xs)) ==> sorted(insert(x, sort(xs)))` becomes a lemma about `insert`.

use itertools::Itertools;

use super::{Effort, Search};
use crate::conjectures::guards;
use crate::kernel::{Goal, Head, Sort, Statement, Term, Terms, Theorem, is_comparison};

/// A variable with more occurrences has too many ways to be split.
const MOST_OCCURRENCES: usize = 6;
const MOST_SUBTERMS: usize = 30;

/// A statement, and what its new variables stand for in the goal.
#[derive(Clone)]
pub struct General {
    pub statement: Statement,
    meanings: Vec<(Term, Term)>,
}

pub fn generalise(search: &mut Search, goal: &Goal, effort: &Effort) -> Option<Theorem> {
    candidates(search, goal).into_iter().find_map(|general| {
        let (lemma, names) = search.lemma(&general.statement, effort.lemmas - 1)?;
        search.add_rules(&lemma, None);

        let values = names
            .iter()
            .map(|&(old, new)| (new, search.logic.terms.replace(old, &general.meanings)))
            .collect_vec();
        let reduction = search.logic.use_lemma(goal, &lemma, &values)?;

        search.follow(reduction, &Effort::new(0)).ok()
    })
}

/// The most general first, and the goal itself last.
pub fn candidates(search: &mut Search, goal: &Goal) -> Vec<General> {
    let whole = General { statement: goal.statement().clone(), meanings: Vec::new() };
    let fewer = without_literals(search, whole.clone());

    let general = with_variables(search, fewer.clone());
    let general = without_literals(search, general);
    let apart = with_occurrences_apart(search, general.clone());
    let with_all_literals = with_variables(search, whole.clone());

    let all = [apart, general, fewer, with_all_literals].map(|own| with_guards(search, goal, own));
    let mut all = all.into_iter().chain([whole]).unique_by(|own| own.statement.clone()).collect_vec();

    // No induction can follow a function that has no equation.
    all.retain(|own| {
        !search
            .logic
            .terms
            .subterms(&own.statement.terms())
            .into_iter()
            .any(|term| search.logic.is_unknown_call(term))
    });
    all
}

/// Outside its precondition a call has no value on tests, so tests let that condition be dropped. It is put back.
fn with_guards(search: &mut Search, goal: &Goal, mut general: General) -> General {
    for guard in guards(&mut search.logic, &general.statement.terms()) {
        let own = search.logic.terms.replace(guard, &general.meanings);
        let mut follows = |given: &[Term], fact: Term| {
            search.logic.rewriter(&search.rules, given).normal(fact) == Term::TRUE
        };

        if follows(&goal.statement().given, own) && !follows(&general.statement.given, guard) {
            general.statement.given.push(guard);
        }
    }
    general
}

fn is_plausible(search: &mut Search, statement: &Statement) -> bool {
    let (terms, mut statement) = (&mut search.logic.terms, statement.clone());

    // Chance seldom makes a variable equal to a term.
    for position in 0..=statement.given.len() {
        let literal = statement.given.get(position).copied().unwrap_or_else(|| terms.not(statement.claim));
        let (Head::Eq, &[a, b]) = terms.parts(literal) else { continue };

        if let Some(change) = [(a, b), (b, a)]
            .into_iter()
            .find(|&(var, value)| terms.is_var(var) && !terms.contains(value, var))
        {
            statement = statement.map(|term| terms.replace(term, &[change]));
        }
    }
    !search.is_spent() && search.samples.is_plausible(&mut search.logic.terms, &statement)
}

fn without_literals(search: &mut Search, mut general: General) -> General {
    let mut literals = search.logic.literals(&general.statement);
    let statement_of = |terms: &mut Terms, literals: &[Term]| {
        let (last, given) = literals.split_last()?;
        Some(Statement { given: given.to_vec(), claim: terms.not(*last) })
    };

    // The claim is the last to go, since it is what the lemma is wanted for.
    let denial = literals.last().copied();
    let order = literals
        .iter()
        .copied()
        .sorted_by_key(|&own| (Some(own) == denial, std::cmp::Reverse(search.logic.terms.size(own))));
    let (bounds, others): (Vec<Term>, Vec<Term>) =
        order.partition(|&own| Some(own) != denial && is_bound(search, own));

    for literal in others.into_iter().chain(bounds.iter().copied()) {
        let rest = literals.iter().copied().filter(|&other| other != literal).collect_vec();
        let terms = &mut search.logic.terms;

        // Tests cannot show that a bound which keeps a sum from wrapping is needed.
        let kept = terms.vars(&rest.iter().copied().filter(|own| !bounds.contains(own)).collect_vec());
        let is_needed =
            bounds.contains(&literal) && terms.vars(&[literal]).iter().all(|var| kept.contains(var));

        if let Some(statement) = statement_of(terms, &rest).filter(|_| !is_needed)
            && is_plausible(search, &statement)
        {
            (literals, general.statement) = (rest, statement);
        }
    }
    general
}

/// Whether `literal` compares numbers of a fixed size, and is true on all tests.
pub fn is_bound(search: &mut Search, literal: Term) -> bool {
    let terms = &mut search.logic.terms;
    let (atom, opposite) = (terms.polarity(literal).0, terms.not(literal));

    is_comparison(terms, atom)
        && terms.head(atom) == Head::Lt
        && terms.sort(terms.args(atom)[0]) != Sort::BIG_INT
        && search.samples.where_true(terms, &[opposite]) == 0
}

/// A variable that `general` does not have, and that stands for `part` from now on.
fn variable_for(terms: &mut Terms, general: &mut General, part: Term) -> Term {
    let meanings = general.meanings.iter().flat_map(|&(var, meaning)| [var, meaning]);
    let taken = terms.vars(&general.statement.terms().into_iter().chain(meanings).collect_vec());
    let index = (0..u32::MAX).find(|&index| taken.iter().all(|&var| terms.head(var) != Head::Var(index)));
    let var = terms.var(index.unwrap_or_default(), terms.sort(part));

    general.meanings.push((var, terms.replace(part, &general.meanings)));
    var
}

fn with_variables(search: &mut Search, mut general: General) -> General {
    let terms = &search.logic.terms;
    let inner = terms.subterms(&general.statement.terms());
    let is_argument =
        |part: Term| inner.iter().any(|&call| terms.is_call(call) && terms.args(call).contains(&part));
    let is_candidate = |&part: &Term| {
        let is_repeated =
            || inner.iter().flat_map(|&whole| terms.args(whole)).filter(|&arg| arg == part).count() > 1;

        !terms.is_var(part)
            && terms.sort(part) != Sort::BOOLEAN
            && (is_argument(part) || (!terms.is_constructed(part) && is_repeated()))
    };
    let parts =
        inner.iter().copied().filter(is_candidate).sorted_by_key(|&part| std::cmp::Reverse(terms.size(part)));

    for part in parts.take(MOST_SUBTERMS) {
        let (terms, mut trial) = (&mut search.logic.terms, general.clone());
        if !general.statement.terms().into_iter().any(|literal| terms.contains(literal, part)) {
            continue;
        }

        let var = variable_for(terms, &mut trial, part);
        trial.statement = trial.statement.map(|literal| terms.replace(literal, &[(part, var)]));

        // Tests say nothing of a statement whose conditions they never meet.
        if is_plausible(search, &trial.statement)
            && search.samples.support(&mut search.logic.terms, &trial.statement) > 0
        {
            general = trial;
        }
    }
    general
}

fn with_occurrences_apart(search: &mut Search, mut general: General) -> General {
    let terms = &search.logic.terms;
    let leaves = terms.subterms(&general.statement.terms()).into_iter().filter(|&leaf| terms.size(leaf) == 1);

    for leaf in leaves.filter(|&leaf| terms.sort(leaf) != Sort::BOOLEAN).collect_vec() {
        let (terms, mut count) = (&mut search.logic.terms, 0);
        general.statement.map(|literal| renamed(terms, literal, (leaf, leaf), 0, &mut count));
        if !(3..=MOST_OCCURRENCES).contains(&count) {
            continue;
        }

        // Of a variable, it is the same whether these occurrences are renamed or the others.
        let subsets: u32 = if terms.is_var(leaf) { 1 << (count - 1) } else { 1 << count };
        let split = (1..subsets).filter(|subset| subset.count_ones() > 1).find_map(|subset| {
            let (terms, mut trial, mut seen) = (&mut search.logic.terms, general.clone(), 0);
            let var = variable_for(terms, &mut trial, leaf);

            trial.statement =
                trial.statement.map(|literal| renamed(terms, literal, (leaf, var), subset, &mut seen));
            is_plausible(search, &trial.statement).then_some(trial)
        });
        general = split.unwrap_or(general);
    }
    general
}

/// Renames the occurrences of `old` whose numbers are in `subset`. `seen` counts them.
fn renamed(terms: &mut Terms, term: Term, (old, new): (Term, Term), subset: u32, seen: &mut usize) -> Term {
    if term != old {
        return terms.map_args(term, |terms, arg| renamed(terms, arg, (old, new), subset, seen));
    }

    *seen += 1;
    if subset.checked_shr(*seen as u32 - 1).is_some_and(|bits| bits & 1 == 1) { new } else { old }
}
