//! `Double`, held as its 64 bits.
//!
//! Comparisons are exact. Arithmetic is unknown at first, since it is very dear and most proofs do not need it.

use margay_ir::{Op, Type};

use super::{Encoder, Frame, Meaning};
use crate::Result;
use crate::sorts::Sort;
use crate::terms::{Arith, FloatOp, Head, Term};

/// A result whose value has not been told to the solver yet.
pub struct Rounding {
    op: FloatOp,
    operands: Vec<Term>,
    result: Term,
}

impl Encoder<'_> {
    /// An operator whose operands have the type `from`. One with a single operand has it twice.
    pub(super) fn float_operator(
        &mut self,
        op: &Op,
        [a, b]: [Term; 2],
        from: &Type,
        to: &Type,
        frame: &Frame,
    ) -> Result<Term> {
        let sort = self.sort(to, frame)?;
        let (law, operands) = match op {
            Op::Lt => return Ok(self.compare_floats(Some(Arith::Lt), a, b)),
            Op::Le => return Ok(self.compare_floats(Some(Arith::Le), a, b)),
            Op::Gt => return Ok(self.compare_floats(Some(Arith::Lt), b, a)),
            Op::Ge => return Ok(self.compare_floats(Some(Arith::Le), b, a)),
            Op::Neg => {
                let sign = self.terms.number(i64::MIN, sort);
                return Ok(self.terms.arith(Arith::Xor, a, sign));
            }
            Op::Convert if from == to => return Ok(a),
            Op::Convert if from.bits().is_some() => {
                let wide = self.convert(a, *from != Type::Char, sort);
                return Ok(self.rounded(FloatOp::FromSigned, vec![wide]));
            }
            Op::Add => (FloatOp::Add, vec![a, b]),
            Op::Sub => (FloatOp::Sub, vec![a, b]),
            Op::Mul => (FloatOp::Mul, vec![a, b]),
            Op::Div => (FloatOp::Div, vec![a, b]),
            _ => {
                let result =
                    self.uninterpreted(Meaning::Typed(op.clone(), [from.clone(), to.clone()]), &[a, b], sort);

                // These two conversions stop at the greatest value. The others wrap.
                if *op == Op::Convert && matches!(to, Type::Int | Type::Long) {
                    self.keep_sign(&[(a, true)], (result, false));
                }

                return Ok(result);
            }
        };
        Ok(self.rounded(law, operands))
    }

    pub(super) fn rounded(&mut self, op: FloatOp, operands: Vec<Term>) -> Term {
        let bits = self.terms.sorts.intern(Sort::Bits(64));
        let result = self.uninterpreted(Meaning::Float(op), &operands, bits);
        if matches!(op, FloatOp::FromSigned | FloatOp::Add | FloatOp::Sqrt) {
            let operands: Vec<_> =
                operands.iter().map(|&operand| (operand, op != FloatOp::FromSigned)).collect();

            self.keep_sign(&operands, (result, true));
        }

        if op == FloatOp::FromSigned {
            let is_nan = self.is_nan(result);
            let is_number = self.terms.not(is_nan);

            self.assert(is_number);
        }

        // The solver cannot be interrupted while it builds a square root.
        if op != FloatOp::Sqrt {
            self.roundings.push(Rounding { op, operands, result });
        }

        result
    }

    /// Says that `result` is not negative, if that is so of all `operands`. Each comes with whether it is a `Double`.
    pub(super) fn keep_sign(&mut self, operands: &[(Term, bool)], result: (Term, bool)) {
        let mut premise = Term::TRUE;

        for &operand in operands {
            let is_natural = self.is_natural(operand);

            premise = self.terms.and(premise, is_natural);
        }

        let claim = self.is_natural(result);

        self.assert_under(premise, claim);
    }

    /// A `Double` must have no minus sign, and be no NaN.
    fn is_natural(&mut self, (bits, is_double): (Term, bool)) -> Term {
        let sort = self.terms.sort(bits);
        let (zero, infinity) = (self.terms.number(0, sort), self.terms.number(f64::INFINITY.to_bits(), sort));
        let (above, below) =
            (self.terms.arith(Arith::Le, zero, bits), self.terms.arith(Arith::Le, bits, infinity));

        if is_double { self.terms.and(above, below) } else { above }
    }

    /// Tells the solver what the arithmetic so far gives. Returns whether there was any.
    pub fn state_roundings(&mut self) -> bool {
        let roundings = std::mem::take(&mut self.roundings);
        for Rounding { op, operands, result } in &roundings {
            let float = self.terms.sorts.intern(Sort::Float);
            let mut read = |bits: Term| self.terms.make(Head::Float(FloatOp::FromBits), &[bits], float);
            let result = read(*result);
            let operands: Vec<Term> = operands
                .iter()
                .map(|&bits| if *op == FloatOp::FromSigned { bits } else { read(bits) })
                .collect();

            let exact = self.terms.make(Head::Float(*op), &operands, float);
            let agree = self.terms.eq(result, exact);
            self.assert(agree);
        }
        !roundings.is_empty()
    }

    /// `a < b` or `a <= b`, or without an `order` `a == b`.
    pub(super) fn compare_floats(&mut self, order: Option<Arith>, a: Term, b: Term) -> Term {
        let (left, right) = (self.rank(a), self.rank(b));
        let holds = match order {
            Some(order) => self.terms.arith(order, left, right),
            None => self.terms.eq(left, right),
        };
        let (this, that) = (self.is_nan(a), self.is_nan(b));
        let either = self.terms.or(this, that);
        self.terms.ite(either, Term::FALSE, holds)
    }

    pub(super) fn is_nan(&mut self, bits: Term) -> Term {
        let (size, infinity) =
            (self.magnitude(bits), self.terms.number(f64::INFINITY.to_bits(), self.terms.sort(bits)));
        self.terms.arith(Arith::Lt, infinity, size)
    }

    fn magnitude(&mut self, bits: Term) -> Term {
        let mask = self.terms.number(i64::MAX, self.terms.sort(bits));
        self.terms.arith(Arith::And, bits, mask)
    }

    /// A signed number that is ordered as the `Double` is. Both zeros get the same.
    fn rank(&mut self, bits: Term) -> Term {
        let (size, zero) = (self.magnitude(bits), self.terms.number(0, self.terms.sort(bits)));
        let (is_negative, opposite) = (self.terms.arith(Arith::Lt, bits, zero), self.terms.negate(size));
        self.terms.ite(is_negative, opposite, size)
    }
}
