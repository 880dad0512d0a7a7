//! `Double`, as the JVM computes with it.

use margay_ir::{Float, Op};
use num_traits::ToPrimitive;

use crate::machine::Step;
use crate::numbers::Width;
use crate::{Handle, Machine, Stop};

/// Up to here a `Double` holds every whole number.
const LARGEST_EXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

impl Machine {
    /// An operator on `Double`s. A conversion gives a whole number of this `width`.
    pub(crate) fn float_operator(&mut self, op: &Op, width: Width, operands: &[Handle]) -> Step {
        let (a, b) = (self.heap.as_double(operands[0]), self.heap.as_double(operands[operands.len() - 1]));
        let (Some(a), Some(b)) = (a, b) else {
            let whole = self.heap.number(operands[0]).to_f64().unwrap_or(f64::NAN);
            return Ok(self.heap.double(whole));
        };

        let result = match op {
            Op::Eq => return Ok((a == b).into()),
            Op::Ne => return Ok((a != b).into()),
            Op::Lt => return Ok((a < b).into()),
            Op::Le => return Ok((a <= b).into()),
            Op::Gt => return Ok((a > b).into()),
            Op::Ge => return Ok((a >= b).into()),
            // Like the JVM, Rust saturates and makes 0 of a NaN. Narrower types are reached through `Int`.
            Op::Convert if width == Width::Long => return Ok(self.heap.small(a as i64)),
            Op::Convert if width == Width::Unbounded => a,
            Op::Convert => return Ok(self.heap.small(width.wrap((a as i32).into()) as i64)),
            Op::Add => a + b,
            Op::Sub => a - b,
            Op::Mul => a * b,
            Op::Div => a / b,
            Op::Rem => a % b,
            Op::Neg => -a,
            _ => return self.halt(Stop::Hole),
        };
        Ok(self.heap.double(result))
    }

    pub(crate) fn float_function(&mut self, function: Float, operands: &[Handle]) -> Step {
        let operand =
            |handle: Option<&Handle>| handle.and_then(|&own| self.heap.as_double(own)).unwrap_or(0.0);
        let (a, b) = (operand(operands.first()), operand(operands.last()));
        let is_whole = |number: f64| number.fract() == 0.0 && number.abs() <= LARGEST_EXACT;

        let (result, is_exact) = match function {
            Float::IsNumeral | Float::Parse => return self.parse_double(function, operands[0]),
            Float::Sqrt => (a.sqrt(), true),
            Float::Floor => (a.floor(), true),
            Float::Ceil => (a.ceil(), true),
            Float::Rint => (a.round_ties_even(), true),
            // Unlike C's, the JVM's power of 1 is not always 1.
            Float::Pow if b.is_nan() || (a.abs() == 1.0 && b.is_infinite()) => (f64::NAN, true),
            Float::Pow => (a.powf(b), b == 0.0 || (is_whole(a) && is_whole(b) && is_whole(a.powf(b)))),
            Float::Exp => (a.exp(), a == 0.0),
            Float::Log => (a.ln(), a == 1.0),
            Float::Log10 => (a.log10(), is_whole(a) && 10_f64.powf(a.log10().round()) == a),
            Float::Cbrt => (a.cbrt(), false),
            Float::Hypot => (a.hypot(b), false),
            Float::Sin => (a.sin(), a == 0.0),
            Float::Cos => (a.cos(), a == 0.0),
            Float::Tan => (a.tan(), a == 0.0),
            Float::Asin => (a.asin(), a == 0.0),
            Float::Acos => (a.acos(), a == 1.0),
            Float::Atan => (a.atan(), a == 0.0),
            Float::Atan2 => (a.atan2(b), false),
        };
        let result = if is_exact || !result.is_finite() { result } else { self.variant.rounded(result) };
        Ok(self.heap.double(result))
    }

    /// Only decimal numerals are read. What else the JVM accepts has no outcome here.
    fn parse_double(&mut self, function: Float, text: Handle) -> Step {
        let text = String::from_utf16_lossy(&self.heap.units(text));
        let numeral = text.trim_matches(|unit: char| unit <= ' ');
        let is_decimal = numeral.chars().all(|unit| unit.is_ascii_digit() || "+-.eE".contains(unit));
        let may_be_another_form =
            numeral.contains(['x', 'X', 'N', 'I']) || numeral.ends_with(['d', 'D', 'f', 'F']);

        match numeral.parse::<f64>().ok().filter(|_| is_decimal) {
            None if may_be_another_form => self.halt(Stop::Hole),
            number if function == Float::IsNumeral => Ok(number.is_some().into()),
            number => Ok(self.heap.double(number.unwrap_or(f64::NAN))),
        }
    }
}
