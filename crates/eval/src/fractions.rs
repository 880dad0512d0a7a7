//! `Real`, as exact fractions.

use margay_ir::{Check, Op, Span};
use num_bigint::BigInt;

use crate::machine::Step;
use crate::{Handle, Machine, Stop, Value};

impl Machine {
    pub(crate) fn fraction_operator(&mut self, op: &Op, operands: &[Handle], site: Span) -> Step {
        let parts = |value: Handle| match *self.heap.parts(value) {
            [numerator, denominator] => (self.heap.number(numerator), self.heap.number(denominator)),
            _ => (self.heap.number(value), BigInt::from(1)),
        };
        let ((a, below_a), (b, below_b)) = (parts(operands[0]), parts(operands[operands.len() - 1]));
        // Large numbers cost fuel, as repeated squaring outgrows memory in a few calls.
        self.burn((a.bits() + below_a.bits() + b.bits() + below_b.bits()) / 64)?;

        let (left, right, common) = (&a * &below_b, &b * &below_a, &below_a * &below_b);
        let (numerator, denominator) = match op {
            Op::Lt => return Ok((left < right).into()),
            Op::Le => return Ok((left <= right).into()),
            Op::Gt => return Ok((left > right).into()),
            Op::Ge => return Ok((left >= right).into()),
            Op::Add => (left + right, common),
            Op::Sub => (left - right, common),
            Op::Mul => (a * b, common),
            Op::Div if b == BigInt::ZERO => return self.fail(Check::Divisor, site),
            Op::Div => (left, right),
            Op::Neg => (-a, below_a),
            Op::Convert => (a, below_a),
            _ => return self.halt(Stop::Hole),
        };
        Ok(self.heap.import(&Value::fraction(numerator, denominator)))
    }
}
