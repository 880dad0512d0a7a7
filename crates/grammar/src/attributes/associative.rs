use crate::{Attribute, Label, NonTerminal, Operator, Production, register_attribute};

/// The operator that a non-terminal's terms may not start with.
const NOT_OPERATOR: Label = Label::named("not-operator");

register_attribute! {
    /// Makes chains of an associative operator lean to the left.
    ///
    /// `(a + b) + c` is built, and `a + (b + c)` is not.
    Associative, name = "associative", order = 30
}

impl Attribute for Associative {
    fn refine(
        &self,
        parent: &NonTerminal,
        operator: &Operator,
        mut production: Production,
        keep: &mut dyn FnMut(Production),
    ) {
        let own = production.operator as u32;
        if parent.get(NOT_OPERATOR) == Some(own) {
            return;
        }

        if let Some(right) = production.operands.last_mut().filter(|_| operator.laws.associative) {
            right.set(NOT_OPERATOR, own);
        }
        keep(production);
    }
}
