//! Calls, with their by-name and default arguments.

use margay_ir::{Expr, FunId, Op, Span, Type};
use margay_typer::{Call, Tree, TreeKind};

use super::Translator;
use super::expressions::lambda;
use crate::node;

/// In nodes. Defaults that use other defaults would otherwise grow without bound.
const LARGEST_COPIED_DEFAULT: usize = 200;

impl Translator<'_> {
    pub(super) fn call(&mut self, call: &Call, ty: Type, span: Span) -> Expr {
        let types = self.types(&call.types);
        let args = self.arguments(&call.args, &types);
        let callee = &self.typed.symbols[call.function];

        match &callee.intrinsic {
            Some(intrinsic) => self.intrinsic(intrinsic, args, !callee.by_name.is_empty(), ty, span),
            None if call.is_super => {
                let position = self.pending.super_copies.insert_full(call.function).0;
                node(Op::Call(FunId((self.typed.bodies.len() + position) as u32), types), args, ty, span)
            }
            None => node(Op::Call(call.function, types), args, ty, span),
        }
    }

    /// The arguments of a call or a constructor that has the type arguments `types`.
    pub(super) fn arguments(&mut self, trees: &[Tree], types: &[Type]) -> Vec<Expr> {
        let mut args = Vec::new();
        for tree in trees {
            match &tree.kind {
                TreeKind::Repeated(each) => args.extend(self.exprs(each)),
                TreeKind::Delayed(value) => {
                    args.push(lambda(Vec::new(), self.argument(value, types, &args), tree.span))
                }
                _ => args.push(self.argument(tree, types, &args)),
            }
        }
        args
    }

    fn argument(&mut self, tree: &Tree, types: &[Type], earlier: &[Expr]) -> Expr {
        let TreeKind::Default(id) = tree.kind else { return self.expr(tree) };
        self.body(id);

        let default = &self.program[id];
        let earlier = &earlier[..default.params.len().min(earlier.len())];
        let size = |body: &Expr| {
            body.size()
                + default
                    .params
                    .iter()
                    .zip(earlier)
                    .map(|(param, arg)| body.uses(param).saturating_mul(arg.size()))
                    .sum::<usize>()
        };

        match default.body.as_ref().filter(|body| size(body) <= LARGEST_COPIED_DEFAULT) {
            Some(body) => default.instantiate(body, types, earlier),
            None => self.program.call(id, types.into(), earlier.to_vec()).at(tree.span),
        }
    }
}
