use super::without_constants;
use crate::{Attribute, NonTerminal, Operator, Production, register_attribute};

register_attribute! {
    /// Leaves out operands that decide the result alone.
    ///
    /// `a * 0`, `p && false` and `s & Set()` are not built.
    Absorbing, name = "absorbing", order = 50
}

impl Attribute for Absorbing {
    fn refine(
        &self,
        parent: &NonTerminal,
        operator: &Operator,
        production: Production,
        keep: &mut dyn FnMut(Production),
    ) {
        without_constants(parent, operator, production, &operator.laws.absorbing).into_iter().for_each(keep);
    }
}
