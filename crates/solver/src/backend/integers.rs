//! Bit vectors as integers that wrap. Solvers take a sum of bit vectors apart bit by bit, which makes bounds on
//! counters and lengths very slow to prove.
//!
//! What is not linear becomes an unknown function with a few bounds. So every real model is still one: "unsat" is
//! right, and "sat" may not be. On request, products and quotients are exact.

use margay_ir::Cancel;
use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::{Answer, Backend};
use crate::Result;
use crate::sorts::{Sort, SortId};
use crate::terms::{Arith, Head, Term, Terms};

/// Enough to reach through a sum that wraps. Each level can double a product.
const MOST_DISTRIBUTED: u32 = 5;

/// Passes each formula on to another back end, with a signed integer for each bit vector.
pub struct Integers {
    inner: Box<dyn Backend>,
    terms: Terms,
    /// Since the last `clear`.
    translated: FxHashMap<Term, Term>,
    /// What is true of the new terms, and has not been passed on yet.
    facts: Vec<Term>,
    /// Whether products and quotients of variables are exact. The solver may then give up.
    has_products: bool,
}

fn power(exponent: u32) -> BigInt {
    BigInt::from(1) << exponent
}

fn width(terms: &Terms, term: Term) -> Option<u32> {
    if let Sort::Bits(width) = terms.sorts[terms.sort(term)] { Some(width) } else { None }
}

impl Integers {
    pub fn new(inner: Box<dyn Backend>, has_products: bool) -> Self {
        let mut terms = Terms::new();

        terms.sorts.has_no_bits = true;
        Self { inner, terms, translated: FxHashMap::default(), facts: Vec::new(), has_products }
    }

    fn translate_all(&mut self, source: &Terms, terms: &[Term]) -> Vec<Term> {
        self.terms.sorts.follow(&source.sorts);
        terms.iter().map(|&term| self.translate(source, term)).collect()
    }

    fn translate(&mut self, source: &Terms, term: Term) -> Term {
        if let Some(&known) = self.translated.get(&term) {
            return known;
        }

        let node = &source[term];

        // It says how a result is rounded, and is only ever asserted.
        if node.head == Head::Eq && source.sorts[source.sort(node.args[0])] == Sort::Float {
            return Term::TRUE;
        }

        let args: Vec<Term> = node.args.iter().map(|&arg| self.translate(source, arg)).collect();
        let from = node.args.first().and_then(|&first| width(source, first));

        let translated = match (&node.head, args.as_slice(), from, width(source, term)) {
            (Head::Number(value), _, _, Some(to)) => {
                self.number(if *value < power(to - 1) { value.clone() } else { value - power(to) })
            }
            (&Head::Arith(op), &[a, b], Some(width), _) => self.operator(op, a, b, width),
            (Head::Resize(true), &[a], Some(from), Some(to)) if from < to => a,
            (Head::Resize(_), &[a], Some(from), Some(to)) if from < to => self.unsigned(a, from),
            (Head::Resize(_) | Head::ToBits, &[a], _, Some(to)) => self.wrapped(a, to),
            (Head::ToInteger, &[a], Some(from), _) => self.unsigned(a, from),
            (head, _, _, Some(to)) if *head != Head::Ite => {
                let unknown = self.terms.make(head.clone(), &args, node.sort);

                self.limit(unknown, to)
            }
            (head, ..) => self.terms.make(head.clone(), &args, node.sort),
        };

        self.translated.insert(term, translated);
        translated
    }

    fn operator(&mut self, op: Arith, a: Term, b: Term, width: u32) -> Term {
        let (left, right) = (self.constant(a), self.constant(b));
        let count = right.as_ref().and_then(|count| u32::try_from(count).ok()).filter(|&count| count < width);

        match (op, count) {
            (Arith::Lt | Arith::Le, _) => self.terms.arith(op, a, b),
            (Arith::Add | Arith::Sub, _) => {
                let exact = self.terms.arith(op, a, b);

                self.wrapped_once(exact, width)
            }
            (Arith::Mul, _) if self.has_products && left.is_none() && right.is_none() => {
                let exact = self.product(a, b, MOST_DISTRIBUTED);

                self.wrapped(exact, width)
            }
            (Arith::Mul, _) if left.is_some() || right.is_some() => {
                let exact = self.terms.arith(op, a, b);

                self.wrapped(exact, width)
            }
            (Arith::Div | Arith::Rem, _)
                if let Some(divisor) = right.clone().filter(|divisor| *divisor != BigInt::ZERO) =>
            {
                self.divided(op, a, divisor, width)
            }
            (Arith::And, _) if let Some((left, right)) = left.as_ref().zip(right.as_ref()) => {
                self.number(left & right)
            }
            (Arith::And, _)
                if let Some(mask) = right.as_ref().filter(|&mask| *mask == power(mask.bits() as u32) - 1) =>
            {
                self.with_constant(Arith::Rem, a, mask + 1)
            }
            (Arith::Xor, _) if right == Some((-1).into()) => self.terms.arith(Arith::Sub, b, a),
            (Arith::ShiftLeft, Some(count)) => {
                let exact = self.with_constant(Arith::Mul, a, power(count));

                self.wrapped(exact, width)
            }
            (Arith::ShiftRight, Some(count)) => self.with_constant(Arith::Div, a, power(count)),
            (Arith::ShiftRightUnsigned, Some(count @ 1..)) => {
                let unsigned = self.unsigned(a, width);

                self.with_constant(Arith::Div, unsigned, power(count))
            }
            (Arith::Div | Arith::Rem, _) if self.has_products => {
                let [quotient, remainder] = [Arith::Div, Arith::Rem].map(|op| self.unknown(op, a, b, width));

                self.state_division([a, b], [quotient, remainder]);
                if op == Arith::Div { quotient } else { remainder }
            }
            _ => self.unknown(op, a, b, width),
        }
    }

    /// `a * b`, multiplied out to this depth. The solver then sees that `(q - 1) * b` is `q * b - b`.
    fn product(&mut self, a: Term, b: Term, depth: u32) -> Term {
        for (sum, factor) in [(a, b), (b, a)].into_iter().filter(|_| depth > 0) {
            let node = self.terms[sum].clone();

            match (node.head, &*node.args) {
                (Head::Ite, &[condition, then, otherwise]) => {
                    let [then, otherwise] = [then, otherwise].map(|own| self.product(own, factor, depth - 1));
                    return self.terms.ite(condition, then, otherwise);
                }
                (Head::Arith(op @ (Arith::Add | Arith::Sub)), &[left, right]) => {
                    let [left, right] = [left, right].map(|own| self.product(own, factor, depth - 1));
                    return self.terms.arith(op, left, right);
                }
                _ => {}
            }
        }
        self.terms.arith(Arith::Mul, a.min(b), a.max(b))
    }

    /// That `a == quotient * b + remainder`. Only a division by -1 can wrap, and one by 0 has no result.
    fn state_division(&mut self, [a, b]: [Term; 2], [quotient, remainder]: [Term; 2]) {
        let (is_positive, is_below) = (self.is_at_least(b, 1), self.with_constant(Arith::Lt, b, (-1).into()));
        let product = self.product(quotient, b, MOST_DISTRIBUTED);
        let sum = self.terms.arith(Arith::Add, product, remainder);
        let (is_exact, adds_up) = (self.terms.or(is_positive, is_below), self.terms.eq(a, sum));

        self.facts.push(self.terms.implies(is_exact, adds_up));
    }

    /// Division rounds towards zero, and a remainder has the sign of the dividend.
    fn divided(&mut self, op: Arith, a: Term, divisor: BigInt, width: u32) -> Term {
        let (is_natural, opposite) = (self.is_at_least(a, 0), self.terms.negate(a));
        let [direct, mirrored] =
            [a, opposite].map(|dividend| self.with_constant(op, dividend, divisor.clone()));
        let mirrored = self.terms.negate(mirrored);
        let exact = self.terms.ite(is_natural, direct, mirrored);

        if divisor == (-1).into() { self.wrapped_once(exact, width) } else { exact }
    }

    fn unknown(&mut self, op: Arith, a: Term, b: Term, width: u32) -> Term {
        // The numbers of other symbols count up from 1.
        let symbol = Head::Symbol(u32::MAX - (width << 8) - op as u32);
        let result = self.terms.make(symbol, &[a, b], SortId::INTEGER);
        let zero = self.number(0);

        let (terms, facts) = (&mut self.terms, &mut self.facts);
        let mut at_most = |low: Term, high: Term| terms.arith(Arith::Le, low, high);
        let [a_is_natural, b_is_natural, is_natural] = [a, b, result].map(|number| at_most(zero, number));
        let [is_within_a, is_within_b, is_above_a, a_is_not_positive, is_not_positive] =
            [(result, a), (result, b), (a, result), (a, zero), (result, zero)]
                .map(|(low, high)| at_most(low, high));

        let (one, small, opposite_b) = (
            terms.number(1, SortId::INTEGER),
            terms.number(power(width / 2 - 1), SortId::INTEGER),
            terms.negate(b),
        );
        let mut less = |low: Term, high: Term| terms.arith(Arith::Lt, low, high);
        let (b_is_positive, b_is_negative) = (less(zero, b), less(b, zero));

        let laws: Vec<(Vec<Term>, Vec<Term>)> = match op {
            Arith::Mul => vec![
                (vec![a_is_natural, b_is_natural, less(a, small), less(b, small)], vec![is_natural]),
                (vec![a_is_natural, b_is_positive, less(a, small), less(b, small)], vec![is_above_a]),
            ],
            Arith::Div => vec![
                (vec![a_is_natural, b_is_positive], vec![is_natural, is_within_a]),
                (vec![a_is_not_positive, b_is_positive], vec![is_not_positive, is_above_a]),
                (vec![less(zero, a), less(one, b)], vec![less(result, a)]),
            ],
            Arith::Rem => vec![
                (vec![a_is_natural], vec![is_natural, is_within_a]),
                (vec![a_is_not_positive], vec![is_not_positive, is_above_a]),
                (vec![b_is_positive], vec![less(result, b), less(opposite_b, result)]),
                (vec![b_is_negative], vec![less(b, result), less(result, opposite_b)]),
            ],
            Arith::And => vec![
                (vec![a_is_natural], vec![is_natural, is_within_a]),
                (vec![b_is_natural], vec![is_natural, is_within_b]),
            ],
            _ => Vec::new(),
        };

        for (premises, claims) in laws {
            let [premise, claim] = [premises, claims]
                .map(|parts| parts.into_iter().fold(Term::TRUE, |all, part| terms.and(all, part)));

            facts.push(terms.implies(premise, claim));
        }

        self.limit(result, width)
    }

    fn number(&mut self, value: impl Into<BigInt>) -> Term {
        self.terms.number(value, SortId::INTEGER)
    }

    fn constant(&self, term: Term) -> Option<BigInt> {
        if let Head::Number(value) = &self.terms[term].head { Some(value.clone()) } else { None }
    }

    fn with_constant(&mut self, op: Arith, term: Term, constant: BigInt) -> Term {
        let constant = self.number(constant);

        self.terms.arith(op, term, constant)
    }

    fn is_at_least(&mut self, term: Term, least: impl Into<BigInt>) -> Term {
        let least = self.number(least);

        self.terms.arith(Arith::Le, least, term)
    }

    fn fits(&mut self, term: Term, width: u32) -> Term {
        let (above, below) = (
            self.is_at_least(term, -power(width - 1)),
            self.with_constant(Arith::Lt, term, power(width - 1)),
        );

        self.terms.and(above, below)
    }

    /// Notes that `term`, which nothing defines, fits.
    fn limit(&mut self, term: Term, width: u32) -> Term {
        let fits = self.fits(term, width);

        self.facts.push(fits);
        term
    }

    fn unsigned(&mut self, term: Term, width: u32) -> Term {
        let (is_natural, raised) =
            (self.is_at_least(term, 0), self.with_constant(Arith::Add, term, power(width)));

        self.terms.ite(is_natural, term, raised)
    }

    /// For a sum or a difference, which is never far outside the range.
    fn wrapped_once(&mut self, exact: Term, width: u32) -> Term {
        let (is_high, is_not_low) =
            (self.is_at_least(exact, power(width - 1)), self.is_at_least(exact, -power(width - 1)));
        let [lowered, raised] =
            [Arith::Sub, Arith::Add].map(|op| self.with_constant(op, exact, power(width)));
        let not_high = self.terms.ite(is_not_low, exact, raised);

        self.terms.ite(is_high, lowered, not_high)
    }

    fn wrapped(&mut self, exact: Term, width: u32) -> Term {
        let (fits, shifted) =
            (self.fits(exact, width), self.with_constant(Arith::Add, exact, power(width - 1)));
        let reduced = self.with_constant(Arith::Rem, shifted, power(width));
        let reduced = self.with_constant(Arith::Sub, reduced, power(width - 1));

        self.terms.ite(fits, exact, reduced)
    }
}

impl Backend for Integers {
    fn clear(&mut self) -> Result<()> {
        self.translated.clear();
        self.facts.clear();
        self.inner.clear()
    }

    fn assert(&mut self, terms: &Terms, formula: Term) -> Result<()> {
        let formulas = self.translate_all(terms, &[formula]);

        self.facts.drain(..).chain(formulas).try_for_each(|formula| self.inner.assert(&self.terms, formula))
    }

    fn check(&mut self, terms: &Terms, assumptions: &[Term], steps: u32, cancel: &Cancel) -> Result<Answer> {
        let assumptions = self.translate_all(terms, assumptions);

        self.inner.check(&self.terms, &assumptions, steps, cancel)
    }

    fn values(&mut self, terms: &Terms, scalars: &[Term]) -> Result<Vec<BigInt>> {
        let translated = self.translate_all(terms, scalars);
        let values = self.inner.values(&self.terms, &translated)?;
        let as_bits = |(value, &scalar): (BigInt, &Term)| {
            width(terms, scalar).map_or(value.clone(), |width| value & (power(width) - 1))
        };

        Ok(values.into_iter().zip(scalars).map(as_bits).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::backend::Launcher;

    const OPERATORS: [Arith; 11] = [
        Arith::Add,
        Arith::Sub,
        Arith::Mul,
        Arith::Div,
        Arith::Rem,
        Arith::And,
        Arith::Or,
        Arith::Xor,
        Arith::ShiftLeft,
        Arith::ShiftRight,
        Arith::ShiftRightUnsigned,
    ];

    fn real(op: Arith, a: i32, b: i32) -> Option<i32> {
        let count = u32::try_from(b).ok().filter(|&count| count < 32);

        Some(match op {
            Arith::Add => a.wrapping_add(b),
            Arith::Sub => a.wrapping_sub(b),
            Arith::Mul => a.wrapping_mul(b),
            Arith::Div => (b != 0).then(|| a.wrapping_div(b))?,
            Arith::Rem => (b != 0).then(|| a.wrapping_rem(b))?,
            Arith::And => a & b,
            Arith::Or => a | b,
            Arith::Xor => a ^ b,
            Arith::ShiftLeft => a << count?,
            Arith::ShiftRight => a >> count?,
            _ => (a.cast_unsigned() >> count?).cast_signed(),
        })
    }

    #[test]
    fn no_real_result_is_ruled_out() {
        check_edges(&OPERATORS, false);
    }

    #[test]
    fn no_real_product_or_quotient_is_ruled_out() {
        check_edges(&[Arith::Mul, Arith::Div, Arith::Rem], true);
    }

    fn check_edges(operators: &[Arith], has_products: bool) {
        let (mut terms, cancel) = (Terms::new(), Cancel::default());
        let mut backend = Integers::new(Launcher::default().start(&cancel).unwrap(), has_products);
        let sort = terms.sorts.intern(Sort::Bits(32));
        let edges = [i32::MIN, -32769, -7, -1, 0, 1, 2, 7, 31, 32767, 46341, i32::MAX];

        for (op, a, b, is_literal) in
            itertools::iproduct!(operators.iter().copied(), edges, edges, [false, true])
        {
            let Some(result) = real(op, a, b) else { continue };
            let [x, y] = [(); 2].map(|()| terms.fresh(sort));
            let numbers = [a, b, result].map(|value| terms.number(value, sort));
            let computed = terms.arith(op, x, if is_literal { numbers[1] } else { y });

            backend.clear().unwrap();

            for (term, number) in [x, y, computed].into_iter().zip(numbers) {
                let equation = terms.eq(term, number);

                backend.assert(&terms, equation).unwrap();
            }

            assert_eq!(
                backend.check(&terms, &[], 1_000_000, &cancel).unwrap(),
                Answer::Sat,
                "{a} {op:?} {b}"
            );
        }
    }
}
