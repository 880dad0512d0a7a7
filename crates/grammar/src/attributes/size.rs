use crate::{Attribute, Label, NonTerminal, Operator, Production, register_attribute};

/// The exact size of a non-terminal's terms: the sum of their operators' costs.
pub const SIZE: Label = Label::named("size");

register_attribute! {
    /// Gives a non-terminal only the terms of one size, so that they can be explored smallest first.
    ///
    /// `Int{5} ::= Int + Int` becomes `Int{1} + Int{3}`, `Int{2} + Int{2}` and `Int{3} + Int{1}`.
    Size, name = "size", order = 10, essential
}

impl Attribute for Size {
    fn refine(
        &self,
        parent: &NonTerminal,
        operator: &Operator,
        mut production: Production,
        keep: &mut dyn FnMut(Production),
    ) {
        if let Some(left) = parent.get(SIZE).and_then(|size| size.checked_sub(operator.cost)) {
            share(&mut production, 0, left, keep);
        }
    }
}

/// Shares `left` in every way among the operands from `position` on.
fn share(production: &mut Production, position: usize, left: u32, keep: &mut dyn FnMut(Production)) {
    let Some(later) = production.operands.len().checked_sub(position + 1) else {
        if left == 0 {
            keep(production.clone());
        }
        return;
    };

    let least = if later == 0 { left.max(1) } else { 1 };
    for size in least..=left.saturating_sub(later as u32) {
        production.operands[position].set(SIZE, size);
        share(production, position + 1, left - size, keep);
    }
}
