//! Built-in functions and companions.

use margay_ir::{Check, Literal, Op};
use margay_parser::ast::{Constant, Ident, TermKind};

use super::applications::Application;
use crate::declare::builtin_listing;
use crate::fault::{Checked, closest, mismatch, suggesting, unsupported};
use crate::typer::Typer;
use crate::{Builtin, Operation, Specification, Tree, TreeKind, Ty};

impl<'a> Typer<'a> {
    pub(super) fn builtin(&mut self, builtin: Builtin, application: &mut Application<'a>) -> Checked<Tree> {
        let (span, env) = (application.span, application.env);
        let statement = |specification: Specification| Ok(Tree::specification(specification, Ty::Unit, span));

        match builtin {
            Builtin::Require => statement(Specification::Require(self.asserted(application)?)),
            Builtin::Assert => statement(Specification::Assert(self.asserted(application)?)),
            Builtin::Decreases => statement(Specification::Decreases(
                application.terms()?.into_iter().map(|term| self.infer(term, None, env)).collect(),
            )),
            Builtin::Choose => self.choose(application),
            Builtin::Hole => self.hole(Vec::new(), application),
            Builtin::Suggest => self.hole(application.arguments()?, application),
            Builtin::ByExample => {
                let operands =
                    application.terms()?.into_iter().map(|term| self.infer(term, None, env)).collect();
                Ok(Tree::new(TreeKind::Operation(Operation::AlwaysTrue, operands), Ty::Boolean, span))
            }
            // Many a logger has such a method.
            Builtin::Error
                if self.symbols.libraries.root().is_none() && self.symbols.unseen_in(env.scope).is_some() =>
            {
                unsupported(span, "`error`, which may come from somewhere that Margay cannot see,")
            }
            Builtin::Error => self.failure(application),
            Builtin::BigInt | Builtin::BigIntWithPattern => self.big_int(application),
            Builtin::Forall => self.forall(application),
            Builtin::Real => self.real(application),
            Builtin::Try => self.try_value(application),
            Builtin::Int | Builtin::Sys => unsupported(span, "this object as a value"),
        }
    }

    /// The condition of a `require` or an `assert`. Its message is evaluated only on failure, so it may be any Scala.
    fn asserted(&mut self, application: &mut Application<'a>) -> Checked<Tree> {
        match application.terms()?[..] {
            [condition] => Ok(self.check(condition, &Ty::Boolean, application.env)),
            [condition, message] => {
                self.skip_message(message, application.env);
                Ok(self.check(condition, &Ty::Boolean, application.env))
            }
            _ => mismatch(application.span, "expected a condition, and perhaps a message"),
        }
    }

    fn failure(&mut self, application: &mut Application<'a>) -> Checked<Tree> {
        let ty = self.type_arguments(1, application)?.remove(0);
        application.arguments()?;
        self.take_expected_type(&ty, application);
        Ok(Tree::op(Op::Fail(Check::Unreachable), Vec::new(), ty, application.span))
    }

    /// Fixes the type of something that has every type.
    pub(super) fn take_expected_type(&mut self, ty: &Ty, application: &Application<'a>) {
        if let Some(expected) = application.expected_result() {
            self.vars.expect(&self.symbols, ty, &expected);
        }
        self.vars.solve(ty);
    }

    /// A member of a built-in companion; `None` if `builtin` is no companion.
    pub(super) fn builtin_member(
        &mut self,
        builtin: Builtin,
        name: &Ident,
        application: &mut Application<'a>,
    ) -> Option<Checked<Tree>> {
        let listing = builtin_listing(builtin)?;
        let number = |value: i32| {
            Ok(Tree::new(TreeKind::Literal(Literal::Number(value.into())), Ty::Int, application.span))
        };
        let owner = listing.path.rsplit('.').next().unwrap_or_default();

        Some(match (builtin, &*name.name) {
            (Builtin::Sys, "error") => self.failure(application),
            (Builtin::Int, "MaxValue") => number(i32::MAX),
            (Builtin::Int, "MinValue") => number(i32::MIN),
            (Builtin::BigInt | Builtin::BigIntWithPattern, "apply") => self.big_int(application),
            _ => match closest(&name.name, listing.names()).filter(|_| !listing.has_term(&name.name)) {
                Some(close) => mismatch(
                    name.span,
                    suggesting(format!("`{owner}` has no member `{}`", name.name), Some(&close)),
                ),
                None => unsupported(name.span, &format!("`{owner}.{}`", name.name)),
            },
        })
    }

    /// `Real(n)` or `Real(n, d)`.
    fn real(&mut self, application: &mut Application<'a>) -> Checked<Tree> {
        let (span, env) = (application.span, application.env);
        let terms = application.terms()?;
        let real =
            |term: &&'a _| Tree::op(Op::Convert, vec![self.check(term, &Ty::BigInt, env)], Ty::Real, span);

        match <[Tree; 1]>::try_from(terms.iter().map(real).collect::<Vec<_>>()) {
            Ok([whole]) => Ok(whole),
            Err(parts) if parts.len() == 2 => Ok(Tree::op(Op::Div, parts, Ty::Real, span)),
            Err(_) => mismatch(span, "expected a number, or a numerator and a denominator"),
        }
    }

    fn big_int(&mut self, application: &mut Application<'a>) -> Checked<Tree> {
        let span = application.span;
        let [term] = application.terms()?[..] else { return unsupported(span, "this form of `BigInt(..)`") };

        if let TermKind::Constant(Constant::String(units)) = &term.kind {
            let digits = String::from_utf16_lossy(units);
            return match digits.parse() {
                Ok(value) if !digits.contains('_') => {
                    Ok(Tree::new(TreeKind::Literal(Literal::Number(value)), Ty::BigInt, span))
                }
                _ => unsupported(term.span, "a `BigInt` of text that is no plain number"),
            };
        }

        let value =
            self.infer(term, super::specifications::is_hole_word(term).then_some(&Ty::Int), application.env);
        match self.vars.head(&value.ty) {
            Ty::BigInt | Ty::Unknown => Ok(value),
            narrow if narrow.is_whole() => Ok(Tree::op(Op::Convert, vec![value], Ty::BigInt, span)),
            _ => unsupported(span, &format!("making a `BigInt` from `{}`", self.show(&value.ty))),
        }
    }
}
