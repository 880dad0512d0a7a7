//! The built-in attributes. Each file registers its own.

mod absorbing;
mod associative;
mod commutative;
mod ground;
mod neutral;
mod size;

pub use size::SIZE;

use crate::{Constant, Label, NonTerminal, Operator, Production};

/// The set of [`Constant`]s that a non-terminal may not be.
const NOT_CONSTANT: Label = Label::named("not-constant");

/// Drops the production if `parent` rules its constant out, and rules out `constants` in its operands.
fn without_constants(
    parent: &NonTerminal,
    operator: &Operator,
    mut production: Production,
    constants: &[(usize, Constant)],
) -> Option<Production> {
    let ruled_out = |non_terminal: &NonTerminal| non_terminal.get(NOT_CONSTANT).unwrap_or(0);
    if operator.constant.is_some_and(|constant| ruled_out(parent) & constant as u32 != 0) {
        return None;
    }

    for &(position, constant) in constants {
        let operand = &mut production.operands[position];
        operand.set(NOT_CONSTANT, ruled_out(operand) | constant as u32);
    }
    Some(production)
}
