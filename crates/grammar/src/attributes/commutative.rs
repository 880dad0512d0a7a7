use crate::{Attribute, NonTerminal, Operator, Production, SIZE, register_attribute};

register_attribute! {
    /// Puts the larger operand of a commutative operator on the left.
    ///
    /// `a * b + c` is built, and `c + a * b` is not.
    Commutative, name = "commutative", order = 20
}

impl Attribute for Commutative {
    fn refine(
        &self,
        _: &NonTerminal,
        operator: &Operator,
        production: Production,
        keep: &mut dyn FnMut(Production),
    ) {
        if !operator.laws.commutative
            || production.operands.is_sorted_by(|left, right| left.get(SIZE) >= right.get(SIZE))
        {
            keep(production);
        }
    }
}
