//! Expressions, each by its kind.

use margay_ir::{ClassId, Expr, Kind, Op, Span, Type, Var};
use margay_typer::{Tree, TreeKind};

use super::Translator;
use crate::node;

impl Translator<'_> {
    pub(super) fn expr(&mut self, tree: &Tree) -> Expr {
        let (ty, span) = (self.ty(&tree.ty), tree.span);

        match &tree.kind {
            TreeKind::Local(local) => self.var(local).expr().at(span),
            TreeKind::ByName(local) => node(Op::Apply, vec![self.var(local).expr()], ty, span),
            TreeKind::Literal(literal) => Expr::spanned(Kind::Literal(literal.clone()), ty, span),
            TreeKind::Tuple(parts) => Expr::tuple(self.exprs(parts)).at(span),
            TreeKind::New(class, fields) => {
                let types: Vec<Type> = ty.parts().into_iter().cloned().collect();
                node(Op::New(*class), self.arguments(fields, &types), ty, span)
            }
            TreeKind::Copy { original, class, changes } => self.copy(original, *class, changes, ty, span),
            TreeKind::Call(call) => self.call(call, ty, span),
            TreeKind::Operation(operation, operands) => self.operation(operation, operands, ty, span),
            TreeKind::If(condition, then, otherwise) => {
                node(Op::If, vec![self.expr(condition), self.expr(then), self.expr(otherwise)], ty, span)
            }
            TreeKind::Match(scrutinee, cases) => self.matching(scrutinee, cases, ty, span, Self::expr),
            TreeKind::Block(statements, result) => {
                self.block(statements, |translator| translator.expr(result))
            }
            TreeKind::Lambda(params, body) => {
                lambda(params.iter().map(|param| self.var(param)).collect(), self.expr(body), span)
            }
            TreeKind::Widened(number) => self.widened(number, &ty),
            TreeKind::Discarded(value) => {
                let value = self.expr(value);
                Expr::let_in(self.unnamed(value.ty().clone()), value, Expr::unit())
            }
            TreeKind::Ascribed(value) => {
                let value = self.expr(value);
                Expr::spanned(value.kind().clone(), ty, value.span())
            }
            TreeKind::Specification(specification) => self.specification(specification, ty, span),
            // The first three are only ever arguments, which `arguments` translates.
            TreeKind::Delayed(_) | TreeKind::Default(_) | TreeKind::Repeated(_) | TreeKind::Unknown => {
                self.has_unknown.set(true);
                Expr::unreachable(ty)
            }
        }
    }

    fn copy(
        &mut self,
        original: &Tree,
        class: ClassId,
        changes: &[Option<Tree>],
        ty: Type,
        span: Span,
    ) -> Expr {
        let original = self.expr(original);
        let own = original.ty().at_class(class);
        let var = self.unnamed(own.clone());
        let subject = original.as_var().map_or(var.expr(), |_| Expr::new(original.kind().clone(), own));

        let kept = self.program.fields(class, &subject);
        let fields = changes
            .iter()
            .zip(kept)
            .map(|(change, kept)| change.as_ref().map_or(kept.at(span), |new| self.expr(new)))
            .collect();

        let copy = node(Op::New(class), fields, ty, span);
        if original.as_var().is_some() { copy } else { Expr::let_in(var, original, copy).at(span) }
    }
}

pub(super) fn lambda(params: Vec<Var>, body: Expr, span: Span) -> Expr {
    let ty = Type::Function(params.iter().map(|param| param.ty.clone()).collect(), body.ty().clone().into());
    Expr::spanned(Kind::Lambda(params, body), ty, span)
}
