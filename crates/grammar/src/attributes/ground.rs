use crate::{Attribute, Label, NonTerminal, Operator, Production, register_attribute};

/// 1 if a non-terminal's terms must mention a variable, and 0 if they must not.
const READS_INPUT: Label = Label::named("reads-input");

register_attribute! {
    /// Builds only terms that mention a variable. The ground rules find constants faster.
    ///
    /// `a + 1` is built, and `1 + 1` only as a part of something larger.
    Ground, name = "ground", order = 60
}

impl Attribute for Ground {
    fn start(&self, start: &mut NonTerminal, _: &[Operator]) {
        start.set(READS_INPUT, 1);
    }

    fn refine(
        &self,
        parent: &NonTerminal,
        operator: &Operator,
        production: Production,
        keep: &mut dyn FnMut(Production),
    ) {
        // Every choice of operands is a production, which is too many for a very wide constructor.
        const WIDEST: usize = 10;

        let Some(wanted) = parent.get(READS_INPUT).filter(|_| production.operands.len() <= WIDEST) else {
            return keep(production);
        };

        // Each bit says whether one operand mentions a variable. Those with most are tried first.
        let choices = if wanted == 1 { 1 << production.operands.len() } else { 1 };
        for choice in
            (0..choices).rev().filter(|&choice: &u32| (choice != 0 || operator.reads_input) == (wanted == 1))
        {
            let mut refined = production.clone();
            for (position, operand) in refined.operands.iter_mut().enumerate() {
                operand.set(READS_INPUT, choice >> position & 1);
            }
            keep(refined);
        }
    }
}
