//! Arithmetic as the JVM does it.

use margay_ir::{Check, Op, Span, Type};
use num_bigint::BigInt;
use num_traits::{Euclid, Zero};

use crate::machine::Step;
use crate::{Handle, Machine, Stop};

/// How an operator treats a result that does not fit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Arithmetic {
    pub width: Width,
    /// It is written in a `@wrapping` function.
    pub may_wrap: bool,
}

/// The type of an operator's result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Width {
    Unbounded,
    Int,
    Byte,
    Char,
}

impl Width {
    pub fn of(ty: &Type) -> Self {
        match ty {
            Type::Int => Width::Int,
            Type::Byte => Width::Byte,
            Type::Char => Width::Char,
            _ => Width::Unbounded,
        }
    }

    fn wrap(self, number: i64) -> i64 {
        match self {
            Width::Unbounded => number,
            Width::Int => (number as i32).into(),
            Width::Byte => (number as i8).into(),
            Width::Char => (number as u16).into(),
        }
    }
}

impl Machine {
    pub(crate) fn arithmetic(
        &mut self,
        op: &Op,
        arithmetic: Arithmetic,
        operands: &[Handle],
        site: Span,
    ) -> Step {
        let (width, is_strict) = (arithmetic.width, self.checks_overflow && !arithmetic.may_wrap);
        let (left, right) = (operands[0], operands[operands.len() - 1]);
        if matches!(op, Op::Div | Op::Rem | Op::Mod) && right.as_inline() == Some(0) {
            return self.fail(Check::Divisor, site);
        }
        if self.is_like_the_jvm && *op == Op::Mod && self.heap.number(right) < BigInt::ZERO {
            return self.fail(Check::Modulus, site);
        }

        let narrow = |value: Handle| {
            value.as_inline().or_else(|| i32::try_from(self.heap.number(value)).ok().map(i64::from))
        };
        let (Some(a), Some(b)) = (narrow(left), narrow(right)) else {
            if is_strict && *op == Op::Convert && width != Width::Unbounded {
                return self.fail(Check::Narrowing, site);
            }
            return self.big_arithmetic(op, width, self.heap.number(left), self.heap.number(right));
        };

        let is_shift = || matches!(op, Op::ShiftLeft | Op::ShiftRight | Op::ShiftRightUnsigned);
        if is_strict && is_shift() && !(0..i32::BITS.into()).contains(&b) {
            return self.fail(Check::ShiftCount, site);
        }

        // Operands of 32 bits cannot overflow 64. Shifts use the low five bits of the count.
        let exact = match op {
            Op::Lt => return Ok((a < b).into()),
            Op::Le => return Ok((a <= b).into()),
            Op::Gt => return Ok((a > b).into()),
            Op::Ge => return Ok((a >= b).into()),
            Op::Add => a + b,
            Op::Sub => a - b,
            Op::Mul => a * b,
            Op::Div => a / b,
            Op::Rem => a % b,
            Op::Mod => a.rem_euclid(b),
            Op::Neg => -a,
            Op::BitAnd => a & b,
            Op::BitOr => a | b,
            Op::BitXor => a ^ b,
            Op::BitNot => !a,
            Op::ShiftLeft => width.wrap(a << (b & 31)),
            Op::ShiftRight => a >> (b & 31),
            Op::ShiftRightUnsigned => width.wrap(i64::from(a as u32 >> (b & 31))),
            Op::Convert => a,
            _ => return self.halt(Stop::Hole),
        };

        if is_strict && width.wrap(exact) != exact {
            return self.fail(if *op == Op::Convert { Check::Narrowing } else { Check::Overflow }, site);
        }
        Ok(self.heap.small(width.wrap(exact)))
    }

    fn big_arithmetic(&mut self, op: &Op, width: Width, a: BigInt, b: BigInt) -> Step {
        // Repeated squaring outgrows memory in a few calls, so large numbers cost fuel.
        let words = (a.bits() + b.bits()) / 256;
        self.burn(if *op == Op::Mul { words.saturating_mul(words) / 16 + words } else { words })?;

        let exact = match op {
            Op::Lt => return Ok((a < b).into()),
            Op::Le => return Ok((a <= b).into()),
            Op::Gt => return Ok((a > b).into()),
            Op::Ge => return Ok((a >= b).into()),
            Op::Add => a + b,
            Op::Sub => a - b,
            Op::Mul => a * b,
            Op::Div if !b.is_zero() => a / b,
            Op::Rem if !b.is_zero() => a % b,
            Op::Mod if !b.is_zero() => a.rem_euclid(&b),
            Op::Neg => -a,
            Op::Convert => {
                let low_bits = i64::try_from(a & BigInt::from(u32::MAX)).unwrap_or_default();
                width.wrap(low_bits).into()
            }
            _ => return self.halt(Stop::Hole),
        };
        Ok(self.heap.big(exact))
    }
}
