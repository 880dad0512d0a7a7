//! Implicit conversions of numbers. They go inside branches and contracts, to where the numbers are written.

use margay_ir::{Expr, Kind, Literal, Op, Type};
use margay_typer::{Specification, Tree, TreeKind};

use super::Translator;
use super::specifications::ensured;
use crate::node;

impl Translator<'_> {
    /// The `number`, as one of the wider type `ty`.
    pub(super) fn widened(&mut self, number: &Tree, ty: &Type) -> Expr {
        let span = number.span;

        match &number.kind {
            _ if self.ty(&number.ty) == *ty => self.expr(number),
            TreeKind::Literal(Literal::Number(whole))
                if *ty == Type::Double
                    && let Ok(whole) = i32::try_from(whole) =>
            {
                Expr::double(whole.into()).at(span)
            }
            TreeKind::Literal(literal) if *ty != Type::Double => {
                Expr::spanned(Kind::Literal(literal.clone()), ty.clone(), span)
            }
            TreeKind::If(condition, then, otherwise) => node(
                Op::If,
                vec![self.expr(condition), self.widened(then, ty), self.widened(otherwise, ty)],
                ty.clone(),
                span,
            ),
            TreeKind::Match(scrutinee, cases) => {
                self.matching(scrutinee, cases, ty.clone(), span, |translator, body| {
                    translator.widened(body, ty)
                })
            }
            TreeKind::Block(statements, result) => {
                self.block(statements, |translator| translator.widened(result, ty))
            }
            TreeKind::Operation(margay_typer::Operation::Plain(op @ Op::Fail(_)), _) => {
                node(op.clone(), Vec::new(), ty.clone(), span)
            }

            // The predicate sees the narrower number. Under a conversion, it would be no postcondition.
            TreeKind::Specification(specification)
                if let Specification::Ensuring { value, result, condition } = &**specification
                    && (*ty != Type::Double || self.ty(&result.ty) != Type::Long) =>
            {
                let (value, wide, result) =
                    (self.widened(value, ty), self.unnamed(ty.clone()), self.var(result));
                let narrow = node(Op::Convert, vec![wide.expr()], result.ty.clone(), span);
                let condition = self.expr(condition);
                ensured(
                    value,
                    wide,
                    Expr::let_in(result, narrow, condition.clone()).at(condition.span()),
                    span,
                )
            }
            _ => node(Op::Convert, vec![self.expr(number)], ty.clone(), span),
        }
    }
}
