//! Scala's arithmetic in terms of SMT-LIB's.

use margay_ir::{Check, Expr, Op, Type};
use num_bigint::BigInt;

use super::{Encoder, Frame};
use crate::sorts::{Sort, SortId};
use crate::terms::{Arith, Head, Term};
use crate::{Error, Result};

/// Z3 multiplies out repeated squares, and cannot be interrupted while it does.
const HIGHEST_DEGREE: u32 = 1 << 10;

impl Encoder<'_> {
    pub(super) fn numeric(
        &mut self,
        op: &Op,
        values: &[Term],
        ty: &Type,
        whole: &Expr,
        frame: &mut Frame,
    ) -> Result<Term> {
        let (Some(&a), Some(&b)) = (values.first(), values.last()) else {
            return Err(Error::Inexpressible("this operator"));
        };
        if [ty, whole.ty()].contains(&&Type::Double) {
            return self.float_operator(op, [a, b], ty, whole.ty(), frame);
        }

        let sort = self.terms.sort(a);
        let zero = self.terms.number(0, sort);

        if matches!(op, Op::Div | Op::Rem | Op::Mod) {
            let is_zero = self.terms.eq(b, zero);
            let is_usable = self.terms.not(is_zero);
            self.check(is_usable, Check::Divisor, whole.span(), frame);
        }

        let is_strict = self.is_strict(frame);
        if is_strict && matches!(op, Op::ShiftLeft | Op::ShiftRight | Op::ShiftRightUnsigned) {
            let used = self.shift_count(b);
            let is_used_whole = self.terms.eq(used, b);
            self.check(is_used_whole, Check::ShiftCount, whole.span(), frame);
        }

        let (op, a, b) = match op {
            Op::Convert => {
                if is_strict {
                    let fits = self.fits(a, ty, whole.ty());
                    self.check(fits, Check::Narrowing, whole.span(), frame);
                }
                let target = self.sort(whole.ty(), frame)?;
                let converted = self.convert(a, *ty != Type::Char, target);
                self.note_widening(converted, ty, whole.ty());
                return Ok(converted);
            }
            Op::Div | Op::Rem if sort == SortId::INTEGER => {
                return Ok(self.truncating(if *op == Op::Div { Arith::Div } else { Arith::Rem }, a, b));
            }
            Op::Mod => {
                let is_positive = self.terms.arith(Arith::Lt, zero, b);
                self.oblige(is_positive, Check::Modulus, whole.span(), frame);
                (Arith::Rem, a, b)
            }
            Op::Lt => (Arith::Lt, a, b),
            Op::Le => (Arith::Le, a, b),
            Op::Gt => (Arith::Lt, b, a),
            Op::Ge => (Arith::Le, b, a),
            Op::Add => (Arith::Add, a, b),
            Op::Sub => (Arith::Sub, a, b),
            Op::Neg => (Arith::Sub, zero, a),
            Op::Mul => (Arith::Mul, a, b),
            Op::Div => (Arith::Div, a, b),
            Op::Rem => (Arith::Rem, a, b),
            Op::BitAnd => (Arith::And, a, b),
            Op::BitOr => (Arith::Or, a, b),
            Op::BitXor => (Arith::Xor, a, b),
            Op::BitNot => (Arith::Xor, a, self.terms.number(-1, sort)),
            Op::ShiftLeft => (Arith::ShiftLeft, a, self.shift_count(b)),
            Op::ShiftRight => (Arith::ShiftRight, a, self.shift_count(b)),
            Op::ShiftRightUnsigned => (Arith::ShiftRightUnsigned, a, self.shift_count(b)),
            _ => return Err(Error::Inexpressible("this operator")),
        };

        let result = self.terms.arith(op, a, b);
        if self.terms.degree(result) > HIGHEST_DEGREE {
            return Err(Error::Inexpressible("a product of so many factors"));
        }
        if let Some((width, _)) = ty.bits().filter(|_| is_strict) {
            let is_exact = self.is_exact(op, [a, b], result, width);
            self.check(is_exact, Check::Overflow, whole.span(), frame);
        }
        Ok(result)
    }

    /// Euclidean division agrees with Scala's for a dividend that is not negative.
    fn truncating(&mut self, op: Arith, a: Term, b: Term) -> Term {
        let zero = self.terms.number(0, SortId::INTEGER);
        let is_natural = self.terms.arith(Arith::Le, zero, a);
        let opposite = self.terms.negate(a);

        let (direct, mirrored) = (self.terms.arith(op, a, b), self.terms.arith(op, opposite, b));
        let mirrored = self.terms.negate(mirrored);

        if !matches!(self.terms[b].head, Head::Number(_)) {
            self.bound_division(direct, a, b);
        }
        self.terms.ite(is_natural, direct, mirrored)
    }

    /// The quotient and remainder of natural numbers lie between 0 and the dividend. Solvers are slow to see
    /// that, since division by a variable is not linear.
    fn bound_division(&mut self, result: Term, a: Term, b: Term) {
        let zero = self.terms.number(0, SortId::INTEGER);
        let (is_natural, is_positive) =
            (self.terms.arith(Arith::Le, zero, a), self.terms.arith(Arith::Lt, zero, b));
        let (above, below) =
            (self.terms.arith(Arith::Le, zero, result), self.terms.arith(Arith::Le, result, a));

        let (premise, bounds) = (self.terms.and(is_natural, is_positive), self.terms.and(above, below));
        self.assert_under(premise, bounds);
    }

    fn shift_count(&mut self, count: Term) -> Term {
        let sort = self.terms.sort(count);
        let mask = self.terms.number(if self.terms.sorts[sort] == Sort::Bits(64) { 63 } else { 31 }, sort);
        self.terms.arith(Arith::And, count, mask)
    }

    pub(super) fn convert(&mut self, value: Term, signed: bool, target: SortId) -> Term {
        let source = self.terms.sort(value);

        match (self.terms.sorts[source], self.terms.sorts[target]) {
            _ if source == target => value,
            (Sort::Integer, Sort::Real) => self.terms.make(Head::ToReal, &[value], target),
            (Sort::Bits(_), Sort::Bits(_)) => self.terms.make(Head::Resize(signed), &[value], target),
            (Sort::Bits(width), _) if signed => {
                let unsigned = self.convert(value, false, target);
                let (zero, modulus) =
                    (self.terms.number(0, source), self.terms.number(BigInt::from(1) << width, target));
                let (is_negative, below) = (
                    self.terms.arith(Arith::Lt, value, zero),
                    self.terms.arith(Arith::Sub, unsigned, modulus),
                );
                self.terms.ite(is_negative, below, unsigned)
            }
            (Sort::Bits(_), _) => self.terms.make(Head::ToInteger, &[value], target),
            _ => self.terms.make(Head::ToBits, &[value], target),
        }
    }
}
