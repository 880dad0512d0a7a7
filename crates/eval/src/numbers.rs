//! Arithmetic on whole numbers, as the JVM does it.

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
    Long,
    Int,
    Short,
    Byte,
    Char,
}

impl Width {
    pub fn of(ty: &Type) -> Self {
        match ty {
            Type::Long => Width::Long,
            Type::Int => Width::Int,
            Type::Short => Width::Short,
            Type::Byte => Width::Byte,
            Type::Char => Width::Char,
            _ => Width::Unbounded,
        }
    }

    pub fn wrap(self, number: i128) -> i128 {
        match self {
            Width::Unbounded => number,
            Width::Long => (number as i64).into(),
            Width::Int => (number as i32).into(),
            Width::Short => (number as i16).into(),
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

        let narrow =
            |value: Handle| value.as_inline().or_else(|| i64::try_from(self.heap.number(value)).ok());
        let (Some(a), Some(b)) = (narrow(left), narrow(right)) else {
            if is_strict && *op == Op::Convert && width != Width::Unbounded {
                return self.fail(Check::Narrowing, site);
            }
            return self.big_arithmetic(op, width, self.heap.number(left), self.heap.number(right));
        };

        // A shift uses only the low bits of its count.
        let count = b & if width == Width::Long { 63 } else { 31 };
        if is_strict && count != b && matches!(op, Op::ShiftLeft | Op::ShiftRight | Op::ShiftRightUnsigned) {
            return self.fail(Check::ShiftCount, site);
        }

        // Operands of 64 bits cannot overflow 128.
        let exact: i128 = match op {
            Op::Lt => return Ok((a < b).into()),
            Op::Le => return Ok((a <= b).into()),
            Op::Gt => return Ok((a > b).into()),
            Op::Ge => return Ok((a >= b).into()),
            Op::Add => i128::from(a) + i128::from(b),
            Op::Sub => i128::from(a) - i128::from(b),
            Op::Mul => i128::from(a) * i128::from(b),
            Op::Div => a.checked_div(b).map_or(-i128::from(a), i128::from),
            Op::Rem => a.wrapping_rem(b).into(),
            Op::Mod => a.wrapping_rem_euclid(b).into(),
            Op::Neg => -i128::from(a),
            Op::BitAnd => (a & b).into(),
            Op::BitOr => (a | b).into(),
            Op::BitXor => (a ^ b).into(),
            Op::BitNot => (!a).into(),
            Op::ShiftLeft => width.wrap((a << count).into()),
            Op::ShiftRight => (a >> count).into(),
            Op::ShiftRightUnsigned if width == Width::Long => width.wrap((a as u64 >> count).into()),
            Op::ShiftRightUnsigned => width.wrap((a as u32 >> count).into()),
            Op::Convert => a.into(),
            _ => return self.halt(Stop::Hole),
        };

        let wrapped = width.wrap(exact);
        if is_strict && wrapped != exact {
            return self.fail(if *op == Op::Convert { Check::Narrowing } else { Check::Overflow }, site);
        }
        Ok(match i64::try_from(wrapped) {
            Ok(small) => self.heap.small(small),
            Err(_) => self.heap.big(wrapped.into()),
        })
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
                let low_bits = i128::try_from(a & BigInt::from(u64::MAX)).unwrap_or_default();
                width.wrap(low_bits).into()
            }
            _ => return self.halt(Stop::Hole),
        };
        Ok(self.heap.big(exact))
    }
}
