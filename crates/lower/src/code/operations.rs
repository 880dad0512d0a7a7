//! The operators of numbers, Booleans and functions.

use margay_ir::{Effect, Expr, Op, Span, Type};
use margay_typer::{Operation, Tree};

use super::Translator;
use super::expressions::lambda;
use crate::node;

impl Translator<'_> {
    pub(super) fn operation(
        &mut self,
        operation: &Operation,
        operands: &[Tree],
        ty: Type,
        span: Span,
    ) -> Expr {
        let is_loop = *operation == Operation::Plain(Op::Effect(Effect::While));

        self.open_loops += usize::from(is_loop);
        let mut operands = self.exprs(operands);
        self.open_loops -= usize::from(is_loop);

        let pick = |op: Op, named: &[Expr]| {
            let (first, second) = (named[0].clone(), named[1].clone());
            Expr::if_else(Expr::relation(op, first.clone(), second.clone()), first, second, ty.clone())
        };

        match operation {
            // `BigInt(1)` is a literal.
            Operation::Plain(Op::Convert) if ty == Type::BigInt && operands[0].as_number().is_some() => {
                Expr::spanned(operands[0].kind().clone(), ty, span)
            }
            Operation::Plain(op @ (Op::Eq | Op::Ne | Op::Lt | Op::Le | Op::Gt | Op::Ge)) => {
                node(op.clone(), exact_sizes(operands), ty, span)
            }
            Operation::Plain(op) => {
                self.note_operator(op);
                node(op.clone(), operands, ty, span)
            }
            Operation::Strict(op) => {
                self.naming(operands, span, |named| node(op.clone(), named.to_vec(), ty, span))
            }
            // Both sides are evaluated. The reason goes first, so that what it shows is known for the claim.
            Operation::Because => {
                operands.reverse();
                self.naming(operands, span, |named| node(Op::And, named.to_vec(), ty, span))
            }
            Operation::Abs => self.naming(operands, span, |named| {
                let is_negative = Expr::relation(Op::Lt, named[0].clone(), Expr::number(0, ty.clone()));
                Expr::if_else(
                    is_negative,
                    node(Op::Neg, named.to_vec(), ty.clone(), span),
                    named[0].clone(),
                    ty.clone(),
                )
            }),
            Operation::Min => self.naming(operands, span, |named| pick(Op::Le, named)),
            Operation::Max => self.naming(operands, span, |named| pick(Op::Ge, named)),
            Operation::AndThen => self.composition(operands, [0, 1], span),
            Operation::Compose => self.composition(operands, [1, 0], span),
            Operation::AlwaysTrue => {
                operands.retain(|operand| operand.as_var().is_none());
                self.naming(operands, span, |_| Expr::boolean(true))
            }
        }
    }

    /// The function that applies the two `functions` in this `order`.
    fn composition(&mut self, functions: Vec<Expr>, order: [usize; 2], span: Span) -> Expr {
        let first = functions[order[0]].ty().parts().first().map_or(Type::Unit, |&ty| ty.clone());
        let param = self.program.fresh.var("x", first);

        let apply = |value: Expr, function: &Expr| {
            let result = function.ty().parts().last().map_or(Type::Unit, |&ty| ty.clone());
            node(Op::Apply, vec![function.clone(), value], result, span)
        };
        self.naming(functions, span, |named| {
            lambda(
                vec![param.clone()],
                order.map(|index| &named[index]).into_iter().fold(param.expr(), apply),
                span,
            )
        })
    }
}

/// The operands of a comparison. The size of a set always fits an `Int`, so sizes and literals are compared
/// unconverted, which keeps what the solver knows of sizes.
fn exact_sizes(operands: Vec<Expr>) -> Vec<Expr> {
    let exact = |operand: &Expr| match operand.as_op() {
        _ if *operand.ty() != Type::Int => None,
        Some((Op::Convert, [size]))
            if matches!(size.as_op(), Some((Op::Size, _))) && size.span() == operand.span() =>
        {
            Some(size.clone())
        }
        _ => operand.as_number().map(|_| Expr::spanned(operand.kind().clone(), Type::BigInt, operand.span())),
    };

    if operands.iter().all(|operand| operand.as_number().is_some()) {
        return operands;
    }
    operands.iter().map(exact).collect::<Option<_>>().unwrap_or(operands)
}
