//! `isInstanceOf`, `asInstanceOf` and typed patterns. The JVM tests a class, and none of its type arguments.

use margay_ir::{ClassId, Op, Span};
use margay_parser::ast::{TypeKind, TypeTree};

use super::applications::Application;
use crate::fault::{Checked, mismatch, unsupported};
use crate::typer::{Env, Typer};
use crate::{Operation, Tree, TreeKind, Ty, TypeBinding};

impl<'a> Typer<'a> {
    pub(super) fn type_test(
        &mut self,
        value: Tree,
        is_cast: bool,
        application: &mut Application<'a>,
    ) -> Checked<Tree> {
        let (span, env) = (application.span, application.env);
        let [written] = std::mem::take(&mut application.types) else {
            return unsupported(span, "a cast without one type argument");
        };

        // Between the JVM's own numbers, a cast converts.
        let is_primitive = |ty: &Ty| ty.is_number() && !matches!(ty, Ty::BigInt | Ty::Real);
        if is_cast
            && is_primitive(&value.ty)
            && let Some(target) = self.resolve_type(written, env.scope).ok().filter(is_primitive)
        {
            return Ok(Tree::op(Op::Convert, vec![value], target, span));
        }

        Ok(match (self.tested_class(written, &value.ty, env)?, is_cast) {
            (Some(class), false) => Tree::op(Op::Is(class), vec![value], Ty::Boolean, span),
            (None, false) => {
                Tree::new(TreeKind::Operation(Operation::AlwaysTrue, vec![value]), Ty::Boolean, span)
            }
            (Some(class), true) => {
                // With a wildcard, the compiler knows less than the type arguments that the value had.
                let known = Ty::Class(class, self.parts_of(&value.ty).into());
                let ty = self.resolve_type(written, env.scope).unwrap_or(known.uncertain());
                Tree::op(Op::Cast(class), vec![value], ty, span)
            }
            (None, true) => {
                Tree::new(TreeKind::Ascribed(value.into()), self.resolve_type(written, env.scope)?, span)
            }
        })
    }

    /// The class that `tree` tests a value of type `ty` for; `None` if every such value passes.
    pub(super) fn tested_class(&mut self, tree: &TypeTree, ty: &Ty, env: Env) -> Checked<Option<ClassId>> {
        // There, `B` and its lower bound look alike.
        if self.symbols.enclosing(env.function).any(|id| !self.symbols[id].widened.is_empty()) {
            return unsupported(tree.span, "a type test or a cast in a method with a lower bound");
        }
        // Its numbers may be held as wider ones than the JVM has.
        let has_number = self.vars.has_part(ty, &Ty::is_number);
        if has_number && !self.vars.is_certain(ty) {
            return unsupported(tree.span, "a type test or a cast of numbers of mixed types");
        }

        match &tree.kind {
            TypeKind::Annotated(inner, _) => return self.tested_class(inner, ty, env),
            TypeKind::Named(path, args)
                if let TypeBinding::Class(class) = self.type_at(path, tree.span, env.scope)?
                    && self.symbols[class].collection.is_none()
                    && self.symbols[class].sequence.is_none()
                    && !self.symbols[class].is_opaque =>
            {
                if self.require_related(class, ty, tree.span).is_err() {
                    self.require_supported(class, tree.span)?;
                    return unsupported(tree.span, "a test for a class of another hierarchy");
                }
                self.require_known_arguments(class, args, ty, tree.span, env)?;
                return Ok(Some(class));
            }
            _ => {}
        }

        let written = self.resolve_type(tree, env.scope)?;
        let has_nothing = self.vars.has_part(ty, &|part| matches!(part, Ty::Var(_)));
        if !has_nothing && self.conforms(ty, &written) {
            Ok(None)
        } else {
            unsupported(tree.span, "a test for this type")
        }
    }

    /// Checks that each of the type arguments `written` for `class` is a wildcard, or is the one that `ty` has.
    pub(super) fn require_known_arguments(
        &mut self,
        class: ClassId,
        written: &[TypeTree],
        ty: &Ty,
        span: Span,
        env: Env,
    ) -> Checked<()> {
        let known = self.symbols.written(class, &self.parts_of(ty));
        if !written.is_empty() && written.len() != known.len() {
            return mismatch(span, format!("`{}` has other type parameters", self.symbols[class].name));
        }

        for (tree, known) in written.iter().zip(&known) {
            let is_variable = matches!(&tree.kind, TypeKind::Named(path, _) if matches!(path.as_slice(), [only] if margay_parser::is_variable_name(&only.name)));
            let is_known = match &tree.kind {
                TypeKind::Wildcard(None, None) => true,
                _ if is_variable => false,
                _ => {
                    let written = self.resolve_type(tree, env.scope)?;
                    self.vars.agrees(&self.symbols, &written, known)
                }
            };
            if !is_known {
                return unsupported(span, "a test of type arguments");
            }
        }
        Ok(())
    }
}
