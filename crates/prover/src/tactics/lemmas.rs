//! The lemmas of one search: those that are proved, those that have failed, and the rules that they give.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Failure, Search, induction};
use crate::kernel::{Goal, Head, Sort, Statement, Term, Terms, Theorem, is_comparison};

/// One lemma may take this part of the work of a round, so that others get their turn.
const SHARE_OF_ROUND: u64 = 2;

enum Status {
    Proved(Theorem),

    False,
    /// With this nesting of lemmas, in the round with that nesting.
    Failed {
        lemmas: u8,
        round: u8,
    },
}

#[derive(Default)]
pub struct Lemmas {
    statuses: FxHashMap<Statement, Status>,
    under_way: Vec<Statement>,
    /// The user's own.
    pub laws: Vec<Theorem>,
    rewrites: FxHashSet<(Term, Term, Vec<Term>)>,
}

/// The statement with the variables of each sort numbered in order, and the new name of each.
fn with_standard_names(terms: &mut Terms, statement: &Statement) -> (Statement, Vec<(Term, Term)>) {
    let mut names: Vec<(Term, Term)> = Vec::new();

    for var in terms.vars(&statement.terms()) {
        let index = names.iter().filter(|(other, _)| terms.sort(*other) == terms.sort(var)).count();
        names.push((var, terms.var(index as u32, terms.sort(var))));
    }

    let mut renamed = statement.map(|term| terms.replace(term, &names));
    renamed.given.sort();
    (renamed, names)
}

/// The values for which `general` says no less than `statement`.
pub fn instance(terms: &Terms, statement: &Statement, general: &Statement) -> Option<Vec<(Term, Term)>> {
    let matches = |pattern: Term, term: Term, bindings: &mut Vec<(Term, Term)>| {
        let before = bindings.len();
        let mut is_match = terms.matches(pattern, term, bindings);

        if let (false, (Head::Eq, &[a, b]), (Head::Eq, &[c, d])) =
            (is_match, terms.parts(pattern), terms.parts(term))
        {
            bindings.truncate(before);
            is_match = terms.matches(a, d, bindings) && terms.matches(b, c, bindings);
        }
        if !is_match {
            bindings.truncate(before);
        }
        is_match
    };

    let mut bindings = Vec::new();
    let is_instance = matches(general.claim, statement.claim, &mut bindings)
        && general
            .given
            .iter()
            .all(|&pattern| statement.given.iter().any(|&own| matches(pattern, own, &mut bindings)));

    is_instance.then_some(bindings)
}

impl Search<'_> {
    /// Proves `statement` by induction, with further lemmas that may nest so deeply. The theorem has other
    /// variables, and the new name of each comes with it.
    pub(super) fn lemma(
        &mut self,
        statement: &Statement,
        lemmas: u8,
    ) -> Option<(Theorem, Vec<(Term, Term)>)> {
        let (statement, names) = with_standard_names(&mut self.logic.terms, statement);

        match self.lemmas.statuses.get(&statement) {
            Some(Status::Proved(theorem)) => return Some((theorem.clone(), names)),
            Some(Status::False) => return None,
            Some(Status::Failed { lemmas: tried, round })
                if *tried >= lemmas && (*round == self.round.lemmas || lemmas == 0) =>
            {
                return None;
            }
            _ => {}
        }
        if self.is_spent() || self.is_futile(&statement) {
            return None;
        }

        tracing::debug!(
            "{:width$}trying {}",
            "",
            self.show(&statement),
            width = usize::from(self.round.lemmas - lemmas)
        );
        self.lemmas.under_way.push(statement.clone());

        let share = (self.deadline.saturating_sub(self.work()) * 3 / 4).min(self.round.work / SHARE_OF_ROUND);
        let goal = Goal::new(&self.logic.terms, statement.clone());
        let outcome = self.with_work(share, |search| induction::induct(search, &goal, lemmas));

        self.lemmas.under_way.pop();

        let status = match &outcome {
            Ok(theorem) => Status::Proved(theorem.clone()),
            Err(Failure::Refuted) => Status::False,
            Err(Failure::Stuck) => Status::Failed { lemmas, round: self.round.lemmas },
        };
        if outcome.is_ok() {
            tracing::debug!(
                "{:width$}PROVED {}",
                "",
                self.show(&statement),
                width = usize::from(self.round.lemmas - lemmas)
            );
        }

        self.lemmas.statuses.insert(statement, status);
        outcome.ok().map(|theorem| (theorem, names))
    }

    /// Whether `statement` is known to be false, or is an instance of one whose proof needs it.
    pub(super) fn is_futile(&mut self, statement: &Statement) -> bool {
        let terms = &mut self.logic.terms;
        let is_false =
            matches!(self.lemmas.statuses.get(&with_standard_names(terms, statement).0), Some(Status::False));

        // For a constant, a law may be the first step to itself: `plus(a, Z) == plus(Z, a)`.
        let is_circular = |general: &Statement| {
            instance(terms, statement, general)
                .is_some_and(|values| values.iter().all(|&(_, value)| !terms.vars(&[value]).is_empty()))
        };
        is_false || self.lemmas.under_way.iter().any(is_circular)
    }

    /// Returns whether the rule is new.
    pub(super) fn add_rewrite(&mut self, theorem: &Theorem, left: Term, right: Term) -> bool {
        let is_new = self.lemmas.rewrites.insert((left, right, theorem.goal().statement().given.clone()));

        if is_new {
            self.rules.add_rewrite(&mut self.logic.terms, theorem, left, right);
        }
        is_new
    }

    /// Makes of `theorem` the rules that are sure to simplify. A contract says what its function, `subject`, does.
    pub(super) fn add_rules(&mut self, theorem: &Theorem, subject: Option<Head>) {
        let (statement, terms) = (theorem.goal().statement(), &self.logic.terms);
        let ((atom, holds), vars) = (terms.polarity(statement.claim), terms.vars(&statement.terms()));

        let mentions_subject = |terms: &Terms, term: Term| {
            terms.subterms(&[term]).into_iter().any(|own| Some(terms.head(own)) == subject)
        };
        let is_trigger = |&term: &Term| {
            let (head, args) = terms.parts(term);
            let is_about_call = terms.is_call(term)
                || (matches!(head, Head::Project(_) | Head::Field(..) | Head::Other(_))
                    && args.iter().any(|&arg| terms.is_call(arg)));

            is_about_call
                && vars.iter().all(|&var| terms.contains(term, var))
                && (subject.is_none() || mentions_subject(terms, term))
        };

        match (terms.head(atom), terms.args(atom).as_slice()) {
            (Head::Eq, &[a, b]) if holds => {
                for left in terms.solvable([a, b]).into_iter().filter(is_trigger).collect_vec() {
                    let Some(right) = self.logic.terms.solve([a, b], left) else { continue };
                    let is_definition = subject.is_some() && !mentions_subject(&self.logic.terms, right);

                    if is_definition || self.explorer.order.is_simpler(&mut self.logic, right, left) {
                        self.add_rewrite(theorem, left, right);
                        break;
                    }
                }
            }
            _ if is_comparison(terms, atom) => {
                let mut numbers =
                    terms.subterms(&[atom]).into_iter().filter(|&term| terms.sort(term) != Sort::BOOLEAN);

                if let Some(trigger) = numbers.find(is_trigger)
                    && self.lemmas.rewrites.insert((trigger, statement.claim, statement.given.clone()))
                {
                    self.rules.add_bound(terms, theorem, trigger);
                }
            }
            _ if is_trigger(&atom) => drop(self.add_rewrite(theorem, atom, holds.into())),
            _ => {}
        }
    }
}
