//! The models of `sorted`, `max` and the like are right only for a total order, and the JVM's sort throws on any
//! other. So each comparison that a program writes must be one.

use margay_ir::{Check, Expr, Kind, Op, Type, Var};

use super::{Encoder, Frame, Mode};
use crate::Result;
use crate::terms::Term;

/// The functions of the standard library whose last argument tells whether one value is less than another.
const TAKE_LESS_THAN: [&str; 2] = ["sortWith", "fromLessThan"];

/// That `compare`, which is a "less than" or gives a sign, orders the three `values` consistently.
fn laws(compare: &Var, result: &Type, [x, y, z]: &[Var; 3]) -> Expr {
    let apply =
        |a: &Var, b: &Var| Expr::op(Op::Apply, vec![compare.expr(), a.expr(), b.expr()], result.clone());
    let has_sign = |op: Op, a: &Var, b: &Var| Expr::relation(op, apply(a, b), Expr::number(0, Type::Int));
    let is_less =
        |a: &Var, b: &Var| if *result == Type::Boolean { apply(a, b) } else { has_sign(Op::Lt, a, b) };

    let is_antisymmetric = match result {
        Type::Boolean => is_less(x, y).implies(is_less(y, x).negated()),
        _ => Expr::relation(Op::Eq, is_less(x, y), has_sign(Op::Gt, y, x)),
    };

    is_antisymmetric.and(is_less(x, z).implies(is_less(x, y).or(is_less(y, z))))
}

impl Encoder<'_> {
    fn makes_order(&self, op: &Op) -> bool {
        let program = self.program;

        match op {
            Op::Call(callee, _) => {
                program[*callee].flags.standard && TAKE_LESS_THAN.contains(&&*program[*callee].name)
            }
            Op::New(class) => program.is_ordering(*class),
            _ => false,
        }
    }

    /// Whether `lambda` only compares the same string of each of its two arguments. That would take an induction.
    fn compares_texts(&self, lambda: &Expr) -> bool {
        let Kind::Lambda(params, body) = lambda.kind() else { return false };
        let ([a, b], Some((Op::Call(method, _), [left, right]))) = (&params[..], body.as_op()) else {
            return false;
        };
        let is_mirrored = |a: &Var, b: &Var| left.uses(b) == 0 && left.with(a, &b.expr()) == *right;

        self.program[*method].flags.standard
            && *left.ty() == Type::String
            && matches!(&*self.program[*method].name, "<" | ">" | "compare" | "compareTo")
            && (is_mirrored(a, b) || is_mirrored(b, a))
    }

    /// Adds the obligation, if `whole` makes an order of its last operand. `values` are those of its operands.
    pub(super) fn check_order(&mut self, whole: &Expr, values: &[Term], frame: &mut Frame) -> Result<()> {
        let is_own_code =
            frame.mode == Mode::Check && frame.function.is_none_or(|id| !self.program[id].flags.bundled);
        let operands =
            whole.as_op().filter(|(op, _)| is_own_code && self.makes_order(op)).map(|(_, operands)| operands);
        let Some((operand, &value)) = operands.and_then(<[Expr]>::last).zip(values.last()) else {
            return Ok(());
        };
        let Type::Function(params, result) = operand.ty() else { return Ok(()) };

        if self.compares_texts(operand) {
            return Ok(());
        }

        let mut fresh = self.program.fresh.clone();
        let (compare, three) =
            (fresh.var("", operand.ty().clone()), [(); 3].map(|()| fresh.var("", params[0].clone())));
        let span = if operand.span().is_empty() { whole.span() } else { operand.span() };
        let claim = laws(&compare, result, &three).transform(&mut |inner| inner.at(span));
        let body = Expr::op(Op::Assert(Check::TotalOrder), vec![claim, Expr::unit()], Type::Unit).at(span);

        // The body of a lambda is checked for all arguments, whether or not it is applied.
        let ty = Type::Function(three.iter().map(|var| var.ty.clone()).collect(), Type::Unit.into());
        let lambda = Expr::new(Kind::Lambda(three.to_vec(), body.clone()), ty);

        frame.values.push((compare.id, value));

        let outcome = self.closure(&lambda, &three, &body, None, frame);

        frame.values.pop();
        outcome.map(drop)
    }
}
