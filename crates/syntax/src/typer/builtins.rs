//! Built-in functions and companions, and the members that every value has.

use margay_ir::{Check, ClassId, Expr, Kind, Literal, Op, Type};

use super::calls::Call;
use super::{Checked, Typer, equations, error, node, unsupported};
use crate::ast::{Constant, Ident, Term, TermKind};
use crate::symbols::Builtin;

impl<'a> Typer<'a> {
    pub(super) fn builtin(&mut self, builtin: Builtin, call: &mut Call<'a>) -> Checked<Expr> {
        match builtin {
            Builtin::Require => self.assertion(Check::Precondition(call.env.function), call),
            Builtin::Assert => self.assertion(Check::Assertion, call),
            Builtin::Decreases => self.decreases(call),
            Builtin::Choose => self.choose(call),
            Builtin::Hole => self.hole(&[], call),
            Builtin::Suggest => self.hole(call.arguments()?, call),
            Builtin::ByExample => self.no_examples(call.arguments()?.iter(), call),
            Builtin::Error => self.error_call(call),
            Builtin::Trivial => Ok(Expr::unit().at(call.span)),
            Builtin::BigInt => self.big_int(call),
            Builtin::Int | Builtin::Sys => unsupported(call.span, "this object as a value"),
            Builtin::Set | Builtin::Bag | Builtin::Map => self.collection(builtin, call.arguments()?, call),
            Builtin::ListLiteral { cons, nil } => self.list_literal(cons, nil, call),
        }
    }

    fn error_call(&mut self, call: &mut Call<'a>) -> Checked<Expr> {
        let ty = self.type_arguments(1, call)?.remove(0);
        call.arguments()?;
        self.expect_result(&ty, call.result_hint());
        Ok(node(Op::Fail(Check::Unreachable), Vec::new(), ty, call.span))
    }

    /// A member of a built-in companion; `None` if `builtin` is no companion.
    pub(super) fn builtin_member(
        &mut self,
        builtin: Builtin,
        name: &Ident,
        call: &mut Call<'a>,
    ) -> Checked<Option<Expr>> {
        match (builtin, &*name.name) {
            (Builtin::Set | Builtin::Bag | Builtin::Map, "empty") => {
                self.collection(builtin, &[], call).map(Some)
            }
            (Builtin::Sys, "error") => self.error_call(call).map(Some),
            (Builtin::Sys, _) => unsupported(name.span, &format!("`sys.{}`", name.name)),
            (Builtin::Int, "MaxValue") => Ok(Some(Expr::number(i32::MAX, Type::Int).at(call.span))),
            (Builtin::Int, "MinValue") => Ok(Some(Expr::number(i32::MIN, Type::Int).at(call.span))),
            (Builtin::Set | Builtin::Bag | Builtin::Map | Builtin::Int | Builtin::BigInt, _) => {
                unsupported(name.span, &format!("`{builtin:?}.{}`", name.name))
            }
            _ => Ok(None),
        }
    }

    /// A member that values of every type have; `None` if `name` is not one.
    pub(super) fn universal_member(
        &mut self,
        receiver: &'a Term,
        name: &Ident,
        call: &mut Call<'a>,
    ) -> Checked<Option<Expr>> {
        let (span, env) = (call.span, call.env);

        Ok(Some(match &*name.name {
            "==" => self.equality(Op::Eq, receiver, call.arguments()?, span, env)?,
            "!=" => self.equality(Op::Ne, receiver, call.arguments()?, span, env)?,
            "->" if matches!(call.lists.front(), Some([_])) => {
                let right = &call.arguments()?[0];
                self.tuple(&[receiver, right], call.result_hint().as_ref(), span, env)?
            }
            "ensuring" => {
                let predicate = call.arguments()?;
                let hint = call.result_hint();
                let value = self.infer(receiver, hint.as_ref(), env)?;
                self.ensuring(value, predicate, hint, span, env)?
            }
            "holds" => {
                let claim = self.check(receiver, &Type::Boolean, env)?;
                self.holds(claim, call)?
            }
            "passes" => self.passes(receiver, call)?,
            "qed" if let Some(steps) = equations::steps(receiver) => self.equations(&steps, span, env)?,
            "ask" if matches!(call.lists.front(), Some([_])) => {
                self.no_examples([receiver].into_iter().chain(call.arguments()?), call)?
            }
            "isInstanceOf" | "asInstanceOf" => {
                let value = self.infer(receiver, None, env)?;
                let ty = self.unknowns.known(value.ty());
                let [tree] = std::mem::take(&mut call.types) else {
                    return error(span, "expected one type argument");
                };

                match (self.tested_class(tree, &ty, env)?, name.name.starts_with("is")) {
                    (Some(class), true) => node(Op::Is(class), vec![value], Type::Boolean, span),
                    (Some(class), false) => node(Op::Cast(class), vec![value], ty.at_class(class), span),
                    (None, true) => self.naming([value], span, |_| Expr::boolean(true)),
                    (None, false) => value,
                }
            }
            _ => return Ok(None),
        }))
    }

    fn big_int(&mut self, call: &mut Call<'a>) -> Checked<Expr> {
        if let Some([Term { kind: TermKind::Constant(Constant::String(units)), span }]) =
            call.lists.front().copied()
        {
            call.arguments()?;
            let digits = String::from_utf16_lossy(units);
            return match digits.parse() {
                Ok(value) if !digits.contains('_') => {
                    Ok(Expr::spanned(Kind::Literal(Literal::Number(value)), Type::BigInt, call.span))
                }
                _ => error(*span, "this is not a number"),
            };
        }

        let [value] = self.fixed_arguments([&Type::BigInt], call)?;
        let is_converted = value.as_number().is_some() || matches!(value.as_op(), Some((Op::Convert, _)));
        Ok(if is_converted { value.at(call.span) } else { value })
    }

    fn collection(&mut self, builtin: Builtin, elements: &'a [Term], call: &mut Call<'a>) -> Checked<Expr> {
        let span = call.span;
        let types = self.type_arguments(if builtin == Builtin::Map { 2 } else { 1 }, call)?;
        let ty = match builtin {
            Builtin::Set => Type::Set(types[0].clone().into()),
            Builtin::Bag if elements.is_empty() => Type::Bag(types[0].clone().into()),
            Builtin::Bag => return unsupported(span, "a bag literal"),
            _ => Type::Map(types[0].clone().into(), types[1].clone().into()),
        };

        self.expect_result(&ty, call.result_hint());
        let elements = self.arguments(elements, &vec![Type::tuple(types); elements.len()], call)?;
        let ty = self.unknowns.known(&ty);
        if builtin != Builtin::Map {
            return Ok(node(Op::Collection, elements, ty, span));
        }

        let mut bindings = Vec::new();
        let mut operands = Vec::new();
        for mut entry in elements {
            if !matches!(entry.as_op(), Some((Op::Tuple, _))) {
                let var = self.program.fresh.var("", self.unknowns.known(entry.ty()));
                bindings.push((var.clone(), std::mem::replace(&mut entry, var.expr())));
            }
            operands.extend([entry.project(0), entry.project(1)]);
        }
        Ok(Expr::lets(bindings, node(Op::Collection, operands, ty, span)).at(span))
    }

    fn list_literal(&mut self, cons: ClassId, nil: ClassId, call: &mut Call<'a>) -> Checked<Expr> {
        let span = call.span;

        let element = self.type_arguments(1, call)?.remove(0);
        let ty = Type::Class(self.program.root(cons), [element.clone()].into());

        let elements = call.arguments()?;
        self.expect_result(&ty, call.result_hint());
        let elements = self.arguments(elements, &vec![element; elements.len()], call)?;

        let ty = self.unknowns.known(&ty);
        let empty = node(Op::New(nil), Vec::new(), ty.clone(), span);
        Ok(elements
            .into_iter()
            .rfold(empty, |rest, first| node(Op::New(cons), vec![first, rest], ty.clone(), span)))
    }
}
