//! Strict arithmetic: where it applies, and whether a result is the true one.

use margay_ir::Type;
use num_bigint::BigInt;
use rustc_hash::FxHashSet;

use super::{Encoder, Frame};
use crate::sorts::Sort;
use crate::terms::{Arith, Head, Term};

/// The least and the greatest value.
#[derive(Clone, Copy)]
pub struct Range(i64, i64);

impl Range {
    /// `None` for `BigInt`.
    fn of(ty: &Type) -> Option<Self> {
        ty.range().map(|(least, greatest)| Range(least, greatest))
    }

    fn is_within(self, outer: Range) -> bool {
        outer.0 <= self.0 && self.1 <= outer.1
    }
}

impl Encoder<'_> {
    pub(super) fn is_strict(&self, frame: &Frame) -> bool {
        self.theory.checks_overflow && !frame.function.is_some_and(|id| self.program[id].flags.wrapping)
    }

    /// That `result`, which `op` gave on two numbers of this `width`, has not wrapped.
    pub(super) fn is_exact(&mut self, op: Arith, [a, b]: [Term; 2], result: Term, width: u32) -> Term {
        let bits = match op {
            Arith::Add | Arith::Sub => width + 1,
            Arith::Mul => 2 * width,
            // A second, wider division would be too much for the solver, and only one quotient does not fit.
            Arith::Div => {
                let sort = self.terms.sort(a);
                let (least, minus_one) =
                    (self.terms.number(i64::MIN >> (64 - width), sort), self.terms.number(-1, sort));
                let (is_least, negates) = (self.terms.eq(a, least), self.terms.eq(b, minus_one));
                let wraps = self.terms.and(is_least, negates);
                return self.terms.not(wraps);
            }
            _ => return Term::TRUE,
        };

        let wide = self.terms.sorts.intern(Sort::Bits(bits));
        let [a, b, wrapped] = [a, b, result].map(|narrow| self.convert(narrow, true, wide));
        let exact = self.terms.arith(op, a, b);
        self.terms.eq(exact, wrapped)
    }

    /// A collection is taken to have fewer than 2^31 elements.
    pub(super) fn note_count(&mut self, count: Term) {
        self.ranges.insert(count, Range(0, i32::MAX.into()));
    }

    /// The solver is slow to see that a number which was widened can be narrowed again.
    pub(super) fn note_widening(&mut self, converted: Term, from: &Type, to: &Type) {
        if let (Some(range), Type::BigInt) = (Range::of(from), to) {
            self.ranges.insert(converted, range);
        }
    }

    /// That `value`, of type `from`, is also a value of type `to`.
    pub(super) fn fits(&mut self, value: Term, from: &Type, to: &Type) -> Term {
        let Some(range) = Range::of(to) else { return Term::TRUE };

        let comparable = match Range::of(from) {
            Some(own) if own.is_within(range) => return Term::TRUE,
            None if self.is_plainly_within(value, range) => return Term::TRUE,
            None => value,
            Some(_) => {
                let wide = self.terms.sorts.intern(Sort::Bits(if *from == Type::Long { 64 } else { 32 }));
                self.convert(value, *from != Type::Char, wide)
            }
        };

        let sort = self.terms.sort(comparable);
        let (least, greatest) = (self.terms.number(range.0, sort), self.terms.number(range.1, sort));
        let (above, below) = (
            self.terms.arith(Arith::Le, least, comparable),
            self.terms.arith(Arith::Le, comparable, greatest),
        );
        self.terms.and(above, below)
    }

    /// Whether each branch of the integer `value` is a number in `range`, or was widened from one.
    fn is_plainly_within(&self, value: Term, range: Range) -> bool {
        let (mut pending, mut seen) = (vec![value], FxHashSet::default());

        while let Some(term) = pending.pop() {
            match &self.terms[term].head {
                _ if !seen.insert(term) => {}
                _ if self.ranges.get(&term).is_some_and(|own| own.is_within(range)) => {}
                Head::Number(number) if (BigInt::from(range.0)..=BigInt::from(range.1)).contains(number) => {}
                Head::Ite => pending.extend(&self.terms[term].args[1..]),
                _ => return false,
            }
        }
        true
    }
}
