//! Decides linear comparisons of whole numbers, by Fourier-Motzkin elimination.

use std::collections::BTreeMap;

use margay_ir::{Op, Type};
use num_traits::ToPrimitive;
use rustc_hash::FxHashSet;

use super::terms::{Head, Term, Terms};

/// Elimination gives up beyond this many inequalities, as their number can square at each step.
const MOST_INEQUALITIES: usize = 120;
/// Each is checked against all the others, so only the last so many are assumed.
const MOST_LITERALS: usize = 40;
/// How often the comparisons are gone through. Each time, more sums may be known not to wrap.
const PASSES: usize = 3;

/// A sum over the integers, which never wraps. Each atom stands for its value.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Linear {
    atoms: BTreeMap<Term, i128>,
    constant: i128,
}

impl Linear {
    fn atom(term: Term) -> Self {
        Self { atoms: [(term, 1)].into(), constant: 0 }
    }

    fn constant(constant: i128) -> Self {
        Self { constant, ..Self::default() }
    }

    /// `a * self + b * other`, unless the numbers grow too large.
    fn combine(&self, a: i128, other: &Linear, b: i128) -> Option<Linear> {
        let mut sum = Linear::default();

        for (operand, factor) in [(self, a), (other, b)] {
            sum.constant = sum.constant.checked_add(operand.constant.checked_mul(factor)?)?;
            for (&atom, coefficient) in &operand.atoms {
                let total = sum.atoms.entry(atom).or_default();
                *total =
                    total.checked_add(coefficient.checked_mul(factor)?).filter(|&own| own != i128::MIN)?;
            }
        }
        sum.atoms.retain(|_, coefficient| *coefficient != 0);
        Some(sum)
    }

    /// What is at least zero if `self` exceeds `other` by at least `gap`.
    fn over(&self, other: &Linear, gap: i128) -> Option<Linear> {
        let mut difference = self.combine(1, other, -1)?;
        difference.constant = difference.constant.checked_sub(gap)?;

        // Atoms are whole, so a common factor rounds the constant down.
        let common = difference.atoms.values().fold(0, |common, &own| num_integer::gcd(common, own)).max(1);
        difference.atoms.values_mut().for_each(|coefficient| *coefficient /= common);
        difference.constant = difference.constant.div_euclid(common);
        Some(difference)
    }
}

/// What is known of some whole numbers.
#[derive(Clone, Default)]
pub struct Bounds {
    /// Each is at least zero.
    inequalities: Vec<Linear>,
}

/// Whether `atom` compares whole numbers.
pub fn is_comparison(terms: &Terms, atom: Term) -> bool {
    match terms.parts(atom) {
        (Head::Lt | Head::Eq, &[a, _]) => terms.type_of(a).is_integer() || terms.type_of(a).bits().is_some(),
        _ => false,
    }
}

impl Bounds {
    /// Assumes each of `literals`, which are comparisons or their negations.
    pub fn assume(&mut self, terms: &mut Terms, literals: &[Term]) {
        for _ in 0..PASSES {
            let known = self.inequalities.len();

            for &literal in literals.iter().rev().take(MOST_LITERALS).rev() {
                self.assume_one(terms, literal);
            }
            if self.inequalities.len() == known {
                break;
            }
        }
    }

    fn assume_one(&mut self, terms: &mut Terms, literal: Term) -> Option<()> {
        let (atom, is_positive) = terms.polarity(literal);
        let (head, &[left, right]) = terms.parts(atom) else { return None };
        let (a, b) = (self.value(terms, left)?, self.value(terms, right)?);

        let news = match (head, is_positive) {
            (Head::Lt, true) => vec![b.over(&a, 1)?],
            (Head::Lt, false) => vec![a.over(&b, 0)?],
            (_, true) => vec![a.over(&b, 0)?, b.over(&a, 0)?],
            _ if self.exceeds(terms, &a, &b, 0) => vec![a.over(&b, 1)?],
            _ if self.exceeds(terms, &b, &a, 0) => vec![b.over(&a, 1)?],
            _ => Vec::new(),
        };
        for new in news {
            if !self.inequalities.contains(&new) {
                self.inequalities.push(new);
            }
        }
        Some(())
    }

    /// The truth of a comparison, if it follows.
    pub fn decide(&self, terms: &mut Terms, atom: Term) -> Option<bool> {
        let (head, &[left, right]) = terms.parts(atom) else { return None };
        let (a, b) = (self.value(terms, left)?, self.value(terms, right)?);

        if self.exceeds(terms, &b, &a, 1) {
            Some(head == Head::Lt)
        } else if !self.exceeds(terms, &a, &b, 0) {
            None
        } else if head == Head::Lt || self.exceeds(terms, &a, &b, 1) {
            Some(false)
        } else {
            self.exceeds(terms, &b, &a, 0).then_some(true)
        }
    }

    /// The value of `term`. A sum that may wrap is an atom.
    fn value(&self, terms: &mut Terms, term: Term) -> Option<Linear> {
        let range = |ty: &Type| ty.range().map(|(least, most)| (i128::from(least), i128::from(most)));
        let own_range = range(terms.type_of(term));

        let exact = match (terms.head(term), terms.args(term).as_slice()) {
            (Head::Number(_), _) => return terms.as_number(term)?.to_i128().map(Linear::constant),
            (Head::Sum, summands) => summands.iter().try_fold(Linear::default(), |sum, &summand| {
                sum.combine(1, &self.summand(terms, summand)?, 1)
            })?,
            (Head::Product, _) => self.summand(terms, term)?,
            (_, &[narrow]) if terms.op(term) == Some(&Op::Convert) && is_whole(terms, narrow) => {
                self.value(terms, narrow)?
            }
            _ => return Some(Linear::atom(term)),
        };
        let Some((least, most)) = own_range else { return Some(exact) };

        // The wrapped value differs from the exact one by a multiple of the width of the range.
        let mut within = |sum: &Linear, least: i128, most: i128| {
            self.exceeds(terms, sum, &Linear::constant(least), 0)
                && self.exceeds(terms, &Linear::constant(most), sum, 0)
        };
        let is_exact = within(&exact, least, most)
            || (least < 0 && within(&exact, 0, most - least) && within(&Linear::atom(term), 0, most));

        Some(if is_exact { exact } else { Linear::atom(term) })
    }

    /// A sum that equals `summand` up to wrapping.
    fn summand(&self, terms: &mut Terms, summand: Term) -> Option<Linear> {
        match (terms.head(summand), terms.args(summand).as_slice()) {
            (Head::Product, &[first, ref rest @ ..]) if let Some(coefficient) = terms.as_number(first) => {
                let coefficient = coefficient.to_i128()?;
                let rest = terms.make(Head::Product, rest, terms.sort(summand));

                self.summand(terms, rest)?.combine(coefficient, &Linear::default(), 0)
            }
            (Head::Product, _) => Some(Linear::atom(summand)),
            _ => self.value(terms, summand),
        }
    }

    /// Whether `a` is sure to exceed `b` by at least `gap`.
    fn exceeds(&self, terms: &mut Terms, a: &Linear, b: &Linear, gap: i128) -> bool {
        let Some(opposite) = b.over(a, 1 - gap) else { return false };
        let mut system = vec![opposite];
        let mut atoms: FxHashSet<Term> = system[0].atoms.keys().copied().collect();

        // Only what shares atoms with the question can matter.
        let mut others: Vec<&Linear> = self.inequalities.iter().collect();
        while let Some(next) =
            others.iter().position(|other| other.atoms.keys().any(|atom| atoms.contains(atom)))
        {
            atoms.extend(others[next].atoms.keys());
            system.push(others.remove(next).clone());
        }

        for &atom in &atoms {
            let (least, most) = match terms.type_of(atom).range() {
                Some((least, most)) => (Some(least), Some(most)),
                None => ((terms.head(atom) == Head::Size).then_some(0), None),
            };
            let (own, bound) = (Linear::atom(atom), |bound: i64| Linear::constant(bound.into()));

            system.extend(least.and_then(|least| own.over(&bound(least), 0)));
            system.extend(most.and_then(|most| bound(most).over(&own, 0)));
        }
        is_impossible(system, &mut terms.work)
    }
}

fn is_whole(terms: &Terms, term: Term) -> bool {
    terms.type_of(term).is_integer() || terms.type_of(term).bits().is_some()
}

fn is_impossible(mut system: Vec<Linear>, work: &mut u64) -> bool {
    loop {
        // Of two with the same atoms, the one with the smaller constant says more.
        system.sort();
        system.dedup_by(|later, earlier| later.atoms == earlier.atoms);
        *work += 2 * system.len() as u64;

        if system.iter().any(|sum| sum.atoms.is_empty() && sum.constant < 0) {
            return true;
        }

        let count = |atom: Term, sign: i128| {
            system.iter().filter(|sum| sum.atoms.get(&atom).is_some_and(|own| own.signum() == sign)).count()
        };
        let atoms = system.iter().flat_map(|sum| sum.atoms.keys().copied());
        let Some(atom) = atoms.min_by_key(|&atom| count(atom, 1) * count(atom, -1)) else { return false };
        if system.len() > MOST_INEQUALITIES {
            return false;
        }

        let (with, mut rest): (Vec<Linear>, Vec<Linear>) =
            system.into_iter().partition(|sum| sum.atoms.contains_key(&atom));
        for lower in with.iter().filter(|sum| sum.atoms[&atom] > 0) {
            for upper in with.iter().filter(|sum| sum.atoms[&atom] < 0) {
                let sum = lower.combine(-upper.atoms[&atom], upper, lower.atoms[&atom]);
                rest.extend(sum.and_then(|sum| sum.over(&Linear::default(), 0)));
            }
        }
        system = rest;
    }
}
