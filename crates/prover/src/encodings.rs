//! How numbers of a fixed size go to the solver.

use margay_ir::{CallGraph, Expr, FunId, Op, Program, Type};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Encoding {
    /// Exact.
    #[default]
    Bits,
    /// Fast, and exact for what is linear.
    Integers,
    /// Integers whose products and quotients are exact too, though the solver may give up on them.
    Products,
}

/// Those worth trying for `function`, the likelier first.
pub fn encodings(program: &Program, graph: &CallGraph, function: FunId) -> &'static [Encoding] {
    let involved = graph.closure([function]);
    let has = |is_own: bool, test: &dyn Fn(&Expr) -> bool| {
        let functions =
            involved.iter().filter(|&&id| !is_own || id == function || !program[id].flags.bundled);

        functions.flat_map(|&id| program[id].code()).any(|code| code.exists(test))
    };

    let computes = |code: &Expr, ops: &[Op]| {
        code.ty().bits().is_some() && code.as_op().is_some_and(|(op, _)| ops.contains(op))
    };
    let is_number = |code: &Expr| code.ty().bits().is_some() && code.as_op().is_some();
    let is_bitwise = |code: &Expr| computes(code, &[Op::BitAnd, Op::BitOr, Op::BitXor]);
    let may_need_bits = |code: &Expr| {
        is_bitwise(code)
            || *code.ty() == Type::Double
            || computes(
                code,
                &[Op::Mul, Op::Div, Op::Rem, Op::ShiftLeft, Op::ShiftRight, Op::ShiftRightUnsigned],
            )
    };

    let is_nonlinear = |code: &Expr| {
        let is_variable = |position: usize| code.children()[position].as_number().is_none();
        computes(code, &[Op::Mul, Op::Div, Op::Rem])
            && is_variable(1)
            && (is_variable(0) || !computes(code, &[Op::Mul]))
    };

    // Examples are proved by unfolding on constants, which goes deeper on bits.
    let is_example = |code: &Expr| matches!(code.as_op(), Some((Op::Examples, _)));

    if !has(false, &is_number) {
        &[Encoding::Bits]
    } else if has(true, &is_bitwise) || has(true, &is_example) {
        &[Encoding::Bits, Encoding::Integers]
    } else if has(true, &is_nonlinear) {
        &[Encoding::Integers, Encoding::Products, Encoding::Bits]
    } else if has(false, &may_need_bits) {
        &[Encoding::Integers, Encoding::Bits]
    } else {
        &[Encoding::Integers]
    }
}
