//! `==` and `!=`. Neither side expects a type of the other.

use margay_ir::Op;

use super::applications::Application;
use super::specifications::has_hole;
use crate::fault::{Checked, Fault, unsupported};
use crate::typer::Typer;
use crate::{Tree, Ty};

impl<'a> Typer<'a> {
    pub(super) fn equality(
        &mut self,
        op: Op,
        left: Tree,
        application: &mut Application<'a>,
    ) -> Checked<Tree> {
        let (span, env) = (application.span, application.env);
        let own = self.erased(&left.ty);

        let right = match application.terms()?[..] {
            [] => Tree::unit(span),
            // Code with a hole is not yet what the compiler will see, and the hole needs a type.
            [only] => self.infer(only, has_hole(only).then_some(&own), env),
            ref parts => self.tuple(parts, None, span, env),
        };
        let other = self.erased(&right.ty);
        if self.vars.is_unknown(&own) || self.vars.is_unknown(&other) {
            return Err(Fault::Reported);
        }

        let what = format!("comparing `{}` with `{}`", self.show(&left.ty), self.show(&right.ty));
        let Some(common) = self.vars.join(&self.symbols, &own, &other) else {
            return unsupported(span, &what);
        };

        let mut operands = Vec::new();
        for (side, erased) in [(left, own), (right, other)] {
            let side = if self.conforms(&erased, &common) { Some(side) } else { self.widened(side, &common) };
            operands.push(side.map_or_else(|| unsupported(span, &what), Ok)?);
        }
        Ok(Tree::op(op, operands, Ty::Boolean, span))
    }

    /// `ty` with every class replaced by the root of its hierarchy.
    pub(super) fn erased(&self, ty: &Ty) -> Ty {
        let erased = self.vars.head(ty).map_parts(|part| self.erased(part));
        erased.class().map_or(erased.clone(), |class| erased.at_class(self.symbols.root(class)))
    }
}
