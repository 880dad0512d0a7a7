use margay_plugin::ir::Op;
use margay_plugin::{Attribute, Label, NonTerminal, Operator, Production, register_attribute};

/// The operators that a non-terminal's terms may not start with, as a set of bits.
const NOT_SIGN: Label = Label::named("not-sign");
const PLUS: u32 = 1;
const MINUS: u32 = 2;

register_attribute! {
    /// In a chain of `+` and `-`, adds first, and then subtracts one term at a time.
    ///
    /// `a + c - b` is built, and `a - b + c`, `a + (c - b)` and `a - (b - c)` are not. Each has the same
    /// size, so no smallest term is lost.
    SignedSums, name = "signed-sums", order = 35
}

impl Attribute for SignedSums {
    fn refine(
        &self,
        parent: &NonTerminal,
        operator: &Operator,
        mut production: Production,
        keep: &mut dyn FnMut(Production),
    ) {
        // A user's suggestion, or a variation in a repair, can also be a sum.
        let (own, in_operands) = match operator.template.as_op() {
            Some((Op::Add, _)) if operator.is_plain() => (PLUS, [MINUS, MINUS]),
            Some((Op::Sub, _)) if operator.is_plain() => (MINUS, [0, PLUS | MINUS]),
            _ => return keep(production),
        };
        if parent.get(NOT_SIGN).unwrap_or(0) & own != 0 {
            return;
        }

        for (operand, ruled_out) in production.operands.iter_mut().zip(in_operands) {
            if ruled_out != 0 {
                operand.set(NOT_SIGN, ruled_out);
            }
        }
        keep(production);
    }
}
