//! The normal form of sums and products. It also holds where numbers wrap, as they then still form a ring.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::terms::{Args, Head, Sort, Term, Terms};

/// The coefficient of each product of atoms. The atoms are sorted, and the constant has none.
#[derive(Clone, Default)]
pub struct Polynomial(pub BTreeMap<Args, BigInt>);

impl Polynomial {
    /// In summands. A larger product is not multiplied out.
    const LARGEST: usize = 120;

    fn add(&mut self, other: &Polynomial, factor: &BigInt) {
        for (atoms, coefficient) in &other.0 {
            *self.0.entry(atoms.clone()).or_default() += coefficient * factor;
        }
    }

    fn times(&self, other: &Polynomial) -> Polynomial {
        let mut product = Polynomial::default();

        for (these, a) in &self.0 {
            for (those, b) in &other.0 {
                let mut atoms: Args = these.iter().chain(those).copied().collect();
                atoms.sort();
                *product.0.entry(atoms).or_default() += a * b;
            }
        }
        product
    }
}

impl Terms<'_> {
    pub fn polynomial(&self, term: Term) -> Polynomial {
        match (self.parts(term), self.as_number(term)) {
            (_, Some(value)) => Polynomial([(Args::new(), value.clone())].into()),
            ((head @ (Head::Sum | Head::Product), args), _) => self.combined(head, args),
            _ => Polynomial([(Args::from_slice(&[term]), BigInt::one())].into()),
        }
    }

    fn combined(&self, head: Head, args: &[Term]) -> Polynomial {
        let operands = args.iter().map(|&arg| self.polynomial(arg));

        if head == Head::Product {
            return operands.reduce(|product, factor| product.times(&factor)).unwrap_or_default();
        }
        operands.fold(Polynomial::default(), |mut sum, summand| {
            sum.add(&summand, &BigInt::one());
            sum
        })
    }

    pub(super) fn arithmetic(&mut self, head: Head, args: &[Term], sort: Sort) -> Term {
        let summands = |&arg: &Term| if self.head(arg) == Head::Sum { self.parts(arg).1.len() } else { 1 };
        let is_large = args.iter().map(summands).fold(1, usize::saturating_mul) > Polynomial::LARGEST
            || args.iter().any(|&arg| self.size(arg) > Self::LARGEST);

        if head == Head::Product && is_large {
            let multiply = self.operator(margay_ir::Op::Mul);
            return args[1..]
                .iter()
                .fold(args[0], |product, &factor| self.node(multiply, &[product, factor], sort));
        }
        self.sum_of(self.combined(head, args), sort)
    }

    pub fn minus(&mut self, a: Term, b: Term) -> Term {
        self.sum_of(self.difference(a, b), self.sort(a))
    }

    /// Without the summands that vanish.
    pub fn difference(&self, a: Term, b: Term) -> Polynomial {
        let mut difference = self.polynomial(a);
        difference.add(&self.polynomial(b), &-BigInt::one());
        self.reduced(difference, self.sort(a))
    }

    fn reduced(&self, polynomial: Polynomial, sort: Sort) -> Polynomial {
        let wrapped =
            polynomial.0.into_iter().map(|(atoms, coefficient)| (atoms, self.wrapped(coefficient, sort)));
        Polynomial(wrapped.filter(|(_, coefficient)| !coefficient.is_zero()).collect())
    }

    fn sum_of(&mut self, polynomial: Polynomial, sort: Sort) -> Term {
        let mut summands = Args::new();

        for (mut factors, coefficient) in self.reduced(polynomial, sort).0.into_iter().rev() {
            if factors.is_empty() || !coefficient.is_one() {
                factors.insert(0, self.number(coefficient, sort));
            }
            summands.push(if let [only] = factors[..] {
                only
            } else {
                self.node(Head::Product, &factors, sort)
            });
        }

        match summands[..] {
            [] => self.number(BigInt::ZERO, sort),
            [only] => only,
            _ => self.node(Head::Sum, &summands, sort),
        }
    }

    /// `a == b` or `a < b`, with each summand on the side where it is positive.
    pub(super) fn comparison(&mut self, head: Head, a: Term, b: Term) -> Term {
        let (sort, difference) = (self.sort(a), self.difference(a, b));

        let is_flipped = match difference.0.last_key_value() {
            None => return (head == Head::Eq).into(),
            Some((atoms, constant)) if atoms.is_empty() => {
                return (head == Head::Lt && constant.is_negative()).into();
            }
            Some((_, last)) => head == Head::Eq && last.is_negative(),
        };

        let (mut left, mut right) = (Polynomial::default(), Polynomial::default());
        for (atoms, coefficient) in difference.0 {
            let side = if coefficient.is_negative() == is_flipped { &mut left } else { &mut right };
            side.0.insert(atoms, coefficient.abs());
        }

        let sides = [self.sum_of(left, sort), self.sum_of(right, sort)];
        self.node(head, &sides, Sort::BOOLEAN)
    }

    /// What `part` equals if `a == b`: the other side, or else the solution for `part` if it is a summand.
    pub fn solve(&mut self, [a, b]: [Term; 2], part: Term) -> Option<Term> {
        if part == a || part == b {
            return Some(if part == a { b } else { a });
        }
        if !self.type_of(a).is_integer() {
            return None;
        }

        let mut rest = self.difference(a, b);
        let coefficient = rest.0.remove(&Args::from_slice(&[part])).filter(|own| own.abs().is_one())?;
        let mut solution = Polynomial::default();

        solution.add(&rest, &-coefficient);
        Some(self.sum_of(solution, self.sort(a)))
    }

    /// The terms for which [`Terms::solve`] may succeed.
    pub fn solvable(&self, [a, b]: [Term; 2]) -> Vec<Term> {
        if !self.type_of(a).is_integer() {
            return vec![a, b];
        }

        let summands = self.difference(a, b).0.into_iter();
        summands
            .filter(|(atoms, own)| atoms.len() == 1 && own.abs().is_one())
            .map(|(atoms, _)| atoms[0])
            .collect()
    }
}
