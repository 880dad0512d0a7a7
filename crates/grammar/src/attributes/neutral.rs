use super::without_constants;
use crate::{Attribute, NonTerminal, Operator, Production, register_attribute};

register_attribute! {
    /// Leaves out operands that change nothing.
    ///
    /// `a + 0`, `a * 1`, `p && true` and `s -- Set()` are not built.
    Neutral, name = "neutral", order = 40
}

impl Attribute for Neutral {
    fn refine(
        &self,
        parent: &NonTerminal,
        operator: &Operator,
        production: Production,
        keep: &mut dyn FnMut(Production),
    ) {
        without_constants(parent, operator, production, &operator.laws.neutral).into_iter().for_each(keep);
    }
}
