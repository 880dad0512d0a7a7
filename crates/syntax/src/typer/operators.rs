//! The members of types that have no class: numbers, Booleans, strings, tuples, functions.

use margay_ir::{Expr, Op, Span, Type};

use super::arguments::dependence_on_context;
use super::calls::Call;
use super::terms::{lambda_node, widen};
use super::{Checked, Env, Fault, Typer, error, node, unsupported};
use crate::ast::{Ident, Term};

fn is_numeric(ty: &Type) -> bool {
    matches!(ty, Type::BigInt | Type::Int | Type::Byte | Type::Char)
}

/// The type in which Scala computes with two numbers.
fn promoted(a: &Type, b: &Type) -> Type {
    if *a == Type::BigInt || *b == Type::BigInt { Type::BigInt } else { Type::Int }
}

/// The operands of a comparison. The size of a set always fits an `Int`, so sizes and literals are
/// compared unconverted, which keeps what the solver knows of sizes.
fn exact_sizes(operands: Vec<Expr>) -> Vec<Expr> {
    let exact = |operand: &Expr| match operand.as_op() {
        _ if *operand.ty() != Type::Int => None,
        Some((Op::Convert, [size])) if matches!(size.as_op(), Some((Op::Size, _))) => Some(size.clone()),
        _ => operand.as_number().map(|_| widen(operand, &Type::BigInt)),
    };

    if operands.iter().all(|operand| operand.as_number().is_some()) {
        return operands;
    }
    operands.iter().map(exact).collect::<Option<_>>().unwrap_or(operands)
}

fn numeric_operator(name: &str) -> Option<Op> {
    Some(match name {
        "+" => Op::Add,
        "-" => Op::Sub,
        "*" => Op::Mul,
        "/" => Op::Div,
        "%" => Op::Rem,
        "mod" => Op::Mod,
        "<" => Op::Lt,
        "<=" => Op::Le,
        ">" => Op::Gt,
        ">=" => Op::Ge,
        "&" => Op::BitAnd,
        "|" => Op::BitOr,
        "^" => Op::BitXor,
        "<<" => Op::ShiftLeft,
        ">>" => Op::ShiftRight,
        ">>>" => Op::ShiftRightUnsigned,
        _ => return None,
    })
}

impl<'a> Typer<'a> {
    /// `None` if the type has no such member.
    pub(super) fn primitive_member(
        &mut self,
        receiver: Expr,
        ty: &Type,
        name: &Ident,
        call: &mut Call<'a>,
    ) -> Checked<Option<Expr>> {
        let span = call.span;

        let value = match (ty, &*name.name) {
            (Type::Boolean, _) => return self.boolean_member(receiver, &name.name, call),
            (_, _) if is_numeric(ty) => return self.numeric_member(receiver, ty, &name.name, call),
            (Type::Set(_) | Type::Bag(_), _) => return self.set_member(receiver, ty, &name.name, call),
            (Type::Map(key, value), _) => return self.map_member(receiver, key, value, &name.name, call),
            (Type::String, "+") => {
                let [right] = self.fixed_arguments_inferred(call)?;
                if self.unknowns.known(right.ty()) != Type::String {
                    return unsupported(right.span(), "turning a value into a string");
                }
                node(Op::Concat, vec![receiver, right], Type::String, span)
            }
            (Type::Function(params, result), "apply") => {
                let args = self.arguments(call.arguments()?, params, call)?;
                node(Op::Apply, [receiver].into_iter().chain(args).collect(), (**result).clone(), span)
            }
            (Type::Function(params, result), order @ ("andThen" | "compose")) if params.len() == 1 => {
                let other = self.unknowns.fresh();
                let (from, to) =
                    if order == "andThen" { ((**result).clone(), other) } else { (other, params[0].clone()) };
                let [operand] = self.fixed_arguments([&Type::Function([from].into(), to.into())], call)?;
                self.composition([receiver, operand], order == "compose", span)
            }
            (Type::Tuple(parts), name) => {
                match name.strip_prefix('_').and_then(|digits| digits.parse::<usize>().ok()) {
                    Some(place @ 1..) if place <= parts.len() => {
                        node(Op::Project(place - 1), vec![receiver], parts[place - 1].clone(), span)
                    }
                    _ => return Ok(None),
                }
            }
            _ => return Ok(None),
        };
        Ok(Some(value))
    }

    pub(super) fn fixed_arguments<const N: usize>(
        &mut self,
        formals: [&Type; N],
        call: &mut Call<'a>,
    ) -> Checked<[Expr; N]> {
        let values = self.arguments(call.arguments()?, &formals.map(Type::clone), call)?;
        values.try_into().map_err(|_| Fault::Reported)
    }

    fn fixed_arguments_inferred(&mut self, call: &mut Call<'a>) -> Checked<[Expr; 1]> {
        let unknown = self.unknowns.fresh();
        self.fixed_arguments([&unknown], call)
    }

    /// Evaluates `values` once each, in order, and gives `body` variables for them.
    pub(super) fn naming<const N: usize>(
        &mut self,
        values: [Expr; N],
        span: Span,
        body: impl FnOnce([Expr; N]) -> Expr,
    ) -> Expr {
        let vars = values.each_ref().map(|value| self.program.fresh.var("", value.ty().clone()));
        let body = body(vars.each_ref().map(|var| var.expr().at(span)));
        Expr::lets(vars.into_iter().zip(values).collect(), body).at(span)
    }

    fn composition(&mut self, functions: [Expr; 2], is_reversed: bool, span: Span) -> Expr {
        let functions = functions.map(|function| {
            let ty = self.unknowns.known(function.ty());
            Expr::spanned(function.kind().clone(), ty, function.span())
        });
        let first =
            functions[usize::from(is_reversed)].ty().parts().first().map_or(Type::Unit, |&ty| ty.clone());
        let param = self.program.fresh.var("x", first);

        self.naming(functions, span, |mut functions| {
            if is_reversed {
                functions.reverse();
            }
            let apply = |value: Expr, function: Expr| {
                let result = function.ty().parts().last().map_or(Type::Unit, |&ty| ty.clone());
                node(Op::Apply, vec![function, value], result, span)
            };
            lambda_node(vec![param.clone()], functions.into_iter().fold(param.expr(), apply), span)
        })
    }

    fn boolean_member(&mut self, left: Expr, name: &str, call: &mut Call<'a>) -> Checked<Option<Expr>> {
        let span = call.span;
        let op = match name {
            "unary_!" => return Ok(Some(node(Op::Not, vec![left], Type::Boolean, span))),
            "&&" | "&" | "because" => Op::And,
            "||" | "|" => Op::Or,
            "==>" => Op::Implies,
            "^" => Op::Ne,
            _ => return Ok(None),
        };

        let [right] = self.fixed_arguments([&Type::Boolean], call)?;
        Ok(Some(match name {
            "because" => node(op, vec![right, left], Type::Boolean, span),
            "&" | "|" => self.naming([left, right], span, |both| node(op, both.into(), Type::Boolean, span)),
            _ => node(op, vec![left, right], Type::Boolean, span),
        }))
    }

    fn numeric_member(
        &mut self,
        left: Expr,
        ty: &Type,
        name: &str,
        call: &mut Call<'a>,
    ) -> Checked<Option<Expr>> {
        let (span, env) = (call.span, call.env);
        let own = promoted(ty, ty);

        let conversion = match name {
            "toInt" => Some(Type::Int),
            "toByte" => Some(Type::Byte),
            "toChar" => Some(Type::Char),
            _ => None,
        };
        if let Some(target) = conversion {
            return Ok(Some(node(Op::Convert, vec![left], target, span)));
        }

        match name {
            "unary_+" => return self.coerce(left, &own, env).map(Some),
            "unary_-" => return Ok(Some(node(Op::Neg, vec![self.coerce(left, &own, env)?], own, span))),
            "unary_~" if own == Type::Int => {
                return Ok(Some(node(Op::BitNot, vec![self.coerce(left, &own, env)?], own, span)));
            }
            "abs" if *ty == own => {
                let negative =
                    |value: &Expr| Expr::relation(Op::Lt, value.clone(), Expr::number(0, own.clone()));
                let negated = |value: &Expr| node(Op::Neg, vec![value.clone()], own.clone(), span);
                return Ok(Some(self.naming([left], span, |[value]| {
                    Expr::if_else(negative(&value), negated(&value), value, own.clone())
                })));
            }
            "min" | "max" if *ty == own => {
                let [right] = self.fixed_arguments([&own], call)?;
                let op = if name == "min" { Op::Le } else { Op::Ge };
                let pick =
                    |[a, b]: [Expr; 2]| Expr::if_else(Expr::relation(op, a.clone(), b.clone()), a, b, own);
                return Ok(Some(self.naming([left, right], span, pick)));
            }
            _ => {}
        }

        let Some(op) = numeric_operator(name) else { return Ok(None) };
        let right = match call.arguments()? {
            [right]
                if right.is_bare_hole() && left.as_number().is_some() && call.hint == Some(Type::BigInt) =>
            {
                self.infer(right, Some(&Type::BigInt), env)?
            }
            [right] => self.infer(right, Some(&own), env)?,
            _ => return error(span, format!("`{name}` takes one operand on each side")),
        };

        let common = match self.unknowns.known(right.ty()) {
            Type::String => return unsupported(span, "turning a value into a string"),
            _ if op == Op::Mod => Type::BigInt,
            other => promoted(ty, &other),
        };
        let is_arithmetic = matches!(op, Op::Add | Op::Sub | Op::Mul | Op::Div | Op::Rem | Op::Mod);
        let is_comparison = matches!(op, Op::Lt | Op::Le | Op::Gt | Op::Ge);
        if common == Type::BigInt && !is_arithmetic && !is_comparison {
            return unsupported(span, &format!("`{name}` on BigInt"));
        }

        let operands = vec![self.coerce(left, &common, env)?, self.coerce(right, &common, env)?];
        let operands = if is_comparison { exact_sizes(operands) } else { operands };
        Ok(Some(node(op, operands, if is_comparison { Type::Boolean } else { common }, span)))
    }

    /// `==` or `!=`. Each side helps to type the other.
    pub(super) fn equality(
        &mut self,
        op: Op,
        left: &'a Term,
        right: &'a [Term],
        span: Span,
        env: Env,
    ) -> Checked<Expr> {
        let right: Vec<&Term> = right.iter().collect();
        let right_first =
            dependence_on_context(left) > right.iter().copied().map(dependence_on_context).max().unwrap_or(0);

        let mark = self.unknowns.mark();
        let operands = match self.comparable(&[left], &right, right_first, span, env) {
            Err(fault @ Fault::Error(_))
                if !contains_equality(left) && !right.iter().any(|term| contains_equality(term)) =>
            {
                self.unknowns.undo(mark);
                self.comparable(&[left], &right, !right_first, span, env).map_err(|_| fault)?
            }
            outcome => outcome?,
        };
        Ok(node(op, exact_sizes(operands), Type::Boolean, span))
    }

    fn comparable(
        &mut self,
        left: &[&'a Term],
        right: &[&'a Term],
        right_first: bool,
        span: Span,
        env: Env,
    ) -> Checked<Vec<Expr>> {
        let mut side = |terms: &[&'a Term], other: Option<&Expr>| {
            let hint = other.map(|other| self.program.erase(&self.unknowns.known(other.ty())));
            match terms {
                [only] => self.infer(only, hint.as_ref(), env),
                _ => self.tuple(terms, hint.as_ref(), span, env),
            }
        };
        let first = side(if right_first { right } else { left }, None)?;
        let second = side(if right_first { left } else { right }, Some(&first))?;
        let operands = if right_first { [second, first] } else { [first, second] };

        let [a, b] =
            operands.each_ref().map(|operand| self.program.erase(&self.unknowns.known(operand.ty())));
        if self.unknowns.join(&self.program, &a, &b).is_some() {
            return Ok(operands.into());
        }
        if is_numeric(&a) && is_numeric(&b) {
            return Ok(operands.iter().map(|operand| widen(operand, &promoted(&a, &b))).collect());
        }
        error(
            span,
            format!("cannot compare a `{}` with a `{}`", self.show(&a, env.scope), self.show(&b, env.scope)),
        )
    }
}

/// Whether `term` may have an equality inside. Retrying those too would take exponential time.
fn contains_equality(term: &Term) -> bool {
    use crate::ast::TermKind;

    match &term.kind {
        TermKind::Name(_) | TermKind::Constant(_) => false,
        TermKind::Select(receiver, name) => matches!(&*name.name, "==" | "!=") || contains_equality(receiver),
        TermKind::Apply(callee, args) => contains_equality(callee) || args.iter().any(contains_equality),
        TermKind::TypeApply(callee, _) => contains_equality(callee),
        TermKind::Tuple(parts) => parts.iter().any(contains_equality),
        _ => true,
    }
}
