//! `require`, `ensuring`, `passes`, `choose` and holes, as the expressions they are written as.

use margay_ir::{Case, Check, Expr, Kind, Op, Pattern, Span, Type, Var};

use super::calls::Call;
use super::terms::widen;
use super::{Checked, Env, Typer, error, node, unsupported};
use crate::ast::{Item, Term, TermKind};
use crate::symbols::{HoleInfo, Predicate};

/// `value ensuring (result => condition)`.
fn ensured(value: Expr, result: Var, condition: Expr, span: Span) -> Expr {
    let ty = result.ty.clone();
    let check = node(
        Op::Assert(Check::Postcondition),
        vec![condition.clone(), result.expr()],
        ty.clone(),
        condition.span(),
    );
    Expr::spanned(Kind::Let(result, value, check), ty, span)
}

/// The expressions that `value` can end with.
fn endings(value: &Expr) -> Vec<&Expr> {
    match value.kind() {
        Kind::Op(Op::If | Op::Assert(_), parts) => parts.iter().skip(1).flat_map(endings).collect(),
        Kind::Let(_, _, rest) => endings(rest),
        Kind::Match(_, cases) => cases.iter().flat_map(|case| endings(&case.body)).collect(),
        _ => vec![value],
    }
}

/// A conversion that is not written has no text of its own.
fn is_implicitly_widened(value: &Expr) -> bool {
    matches!(value.as_op(), Some((Op::Convert, [narrow])) if narrow.span() == value.span())
}

/// The name of the function or method that `term` applies, with its receiver and arguments.
fn applied(term: &Term) -> Option<(&str, Option<&Term>, &[Term])> {
    let TermKind::Apply(callee, args) = &term.kind else { return None };
    match &callee.kind {
        TermKind::Name(name) => Some((&name.name, None, args)),
        TermKind::Select(receiver, name) => Some((&name.name, Some(receiver), args)),
        _ => None,
    }
}

impl<'a> Typer<'a> {
    pub(super) fn assertion(&mut self, check: Check, call: &mut Call<'a>) -> Checked<Expr> {
        // The message is evaluated only on failure, so it may be any Scala.
        let ([condition] | [condition, _]) = call.arguments()? else {
            return error(call.span, "expected a condition, and perhaps a message");
        };
        let condition = self.check(condition, &Type::Boolean, call.env)?;
        Ok(node(Op::Assert(check), vec![condition, Expr::unit()], Type::Unit, call.span))
    }

    pub(super) fn decreases(&mut self, call: &mut Call<'a>) -> Checked<Expr> {
        for term in call.arguments()? {
            let measure = self.infer(term, None, call.env)?;
            let parts = match measure.as_op() {
                Some((Op::Tuple, parts)) => parts.to_vec(),
                _ => vec![measure],
            };
            self.program[call.env.function].decreases.extend(parts);
        }
        Ok(Expr::unit())
    }

    pub(super) fn ensuring(
        &mut self,
        value: Expr,
        args: &'a [Term],
        hint: Option<Type>,
        span: Span,
        env: Env,
    ) -> Checked<Expr> {
        let ([predicate] | [predicate, _]) = args else {
            return error(span, "expected a condition, and perhaps a message");
        };

        // Scala converts the result only after `ensuring`, so the predicate sees the narrower number.
        let is_narrow = matches!(self.unknowns.peek(value.ty()), Type::Int | Type::Byte | Type::Char);
        let value = match hint {
            Some(Type::BigInt) if !is_narrow => self.coerce(value, &Type::BigInt, env)?,
            _ => value,
        };
        let value = self.before_widening(value, span)?;

        let ty = self.unknowns.known(value.ty());
        let checked =
            self.infer(predicate, Some(&Type::Function([ty.clone()].into(), Type::Boolean.into())), env)?;

        if self.unknowns.known(checked.ty()) == Type::Boolean {
            let result = self.program.fresh.var("", ty);
            return Ok(self.ensured_as(hint, value, result, checked, span));
        }

        // A typed binder may be all that tells the type of a hole, or of an `Int` literal meant as BigInt.
        let (vars, condition) = self.open_predicate(checked, env)?;
        let [binder] = vars.as_slice() else {
            return error(predicate.span, "expected a function of the result");
        };
        let value = self.coerce(value, &binder.ty, env)?;
        let result = Var { ty: self.unknowns.known(value.ty()), ..binder.clone() };
        Ok(self.ensured_as(hint, value, result, condition, span))
    }

    /// `value` as an `Int`, if it is a `BigInt` only because one was expected.
    fn before_widening(&self, value: Expr, span: Span) -> Checked<Expr> {
        let is_bare = |ending: &Expr| {
            ending.as_number().is_some()
                && self.sources.is_some_and(|sources| !sources.text(ending.span()).contains("BigInt"))
        };
        let endings = endings(&value);

        if *value.ty() != Type::BigInt
            || !endings.iter().all(|ending| is_bare(ending) || is_implicitly_widened(ending))
        {
            Ok(value)
        } else if endings.into_iter().all(is_bare) {
            Ok(widen(&value, &Type::Int))
        } else {
            unsupported(span, "`ensuring` on branches of type `Int` where a `BigInt` is expected")
        }
    }

    /// Widens the value inside the `ensuring`, which would be no postcondition under a conversion.
    fn ensured_as(
        &mut self,
        hint: Option<Type>,
        value: Expr,
        result: Var,
        condition: Expr,
        span: Span,
    ) -> Expr {
        if hint != Some(Type::BigInt) || !matches!(result.ty, Type::Int | Type::Byte | Type::Char) {
            return ensured(value, result, condition, span);
        }

        let wide = self.program.fresh.var("", Type::BigInt);
        let narrow = node(Op::Convert, vec![wide.expr()], result.ty.clone(), span);
        let condition = Expr::let_in(result, narrow, condition.clone()).at(condition.span());
        ensured(widen(&value, &Type::BigInt), wide, condition, span)
    }

    /// The parameters and body of a function to Boolean.
    fn open_predicate(&mut self, function: Expr, env: Env) -> Checked<(Vec<Var>, Expr)> {
        let (vars, body) = match (function.kind(), self.unknowns.known(function.ty())) {
            (Kind::Lambda(params, body), _) => (params.clone(), body.clone()),
            (_, Type::Function(types, result)) => {
                let vars: Vec<Var> = types.iter().map(|ty| self.program.fresh.var("", ty.clone())).collect();
                let operands = [function.clone()].into_iter().chain(vars.iter().map(Var::expr)).collect();
                (vars, node(Op::Apply, operands, (*result).clone(), function.span()))
            }
            (_, other) => {
                return error(
                    function.span(),
                    format!("expected a predicate, found `{}`", self.show(&other, env.scope)),
                );
            }
        };
        Ok((vars, self.coerce(body, &Type::Boolean, env)?))
    }

    pub(super) fn holds(&mut self, claim: Expr, call: &mut Call<'a>) -> Checked<Expr> {
        let reason =
            (!call.lists.is_empty()).then(|| self.fixed_arguments([&Type::Boolean], call)).transpose()?;
        Ok(self.law(claim, reason.map(|[reason]| reason), call.span))
    }

    /// `claim`, with the postcondition that it is true.
    pub(super) fn law(&mut self, claim: Expr, reason: Option<Expr>, span: Span) -> Expr {
        let result = self.program.fresh.var("", Type::Boolean);
        let mut condition = result.expr().at(claim.span());
        if let Some(reason) = reason {
            condition = reason.and(condition).at(claim.span());
        }
        ensured(claim, result, condition, span)
    }

    pub(super) fn passes(&mut self, pair: &'a Term, call: &mut Call<'a>) -> Checked<Expr> {
        let (span, env) = (call.span, call.env);
        let usage = "write `(input, output) passes { case .. => .. }`";

        let (TermKind::Tuple(pair), [examples]) = (&pair.kind, call.arguments()?) else {
            return error(span, usage);
        };
        let ([input, output], TermKind::Cases(cases)) = (pair.as_slice(), &examples.unbraced().kind) else {
            return error(span, usage);
        };
        let (input, output) = (self.infer(input, None, env)?, self.infer(output, None, env)?);

        let ty = self.unknowns.known(output.ty());
        let ty = ty.class().map_or(ty.clone(), |class| ty.at_class(self.program.root(class)));
        let mut cases = self.cases(cases, input.ty(), env, |typer, expected, env| {
            Ok(output.clone().equals(typer.check(expected, &ty, env)?).at(expected.span))
        })?;
        cases.push(Case::new(Pattern::wildcard(input.ty().clone()), Expr::boolean(true)));

        Ok(node(
            Op::Examples,
            vec![Expr::matching(input, cases, Type::Boolean).at(span)],
            Type::Boolean,
            span,
        ))
    }

    pub(super) fn no_examples(
        &mut self,
        terms: impl Iterator<Item = &'a Term>,
        call: &Call<'a>,
    ) -> Checked<Expr> {
        for term in terms {
            self.infer(term, None, call.env)?;
        }
        Ok(Expr::boolean(true).at(call.span))
    }

    pub(super) fn choose(&mut self, call: &mut Call<'a>) -> Checked<Expr> {
        let (span, env) = (call.span, call.env);
        let [written] = call.arguments()? else {
            return error(span, "write `choose { (res: T) => condition }`");
        };

        let (binders, binders_are_typed) = match &written.unbraced().kind {
            TermKind::Lambda(params, _) => (params.len(), params.iter().all(|param| param.ty.is_some())),
            _ => (1, false),
        };
        let types = self.type_arguments(binders, call)?;
        if !binders_are_typed {
            self.expect_result(&Type::tuple(types.clone()), call.result_hint());
        }

        let function = Type::Function(types.into(), Type::Boolean.into());
        let predicate = self.check(written, &function, env)?;
        let (vars, condition) = self.open_predicate(predicate, env)?;

        let (var, condition) = match vars.as_slice() {
            [only] => (only.clone(), condition),
            _ => {
                let tuple =
                    self.program.fresh.var("", Type::tuple(vars.iter().map(|var| var.ty.clone()).collect()));
                let condition = Expr::destructure(&vars, tuple.expr(), condition).at(written.span);
                (tuple, condition)
            }
        };

        let predicate = Some(Predicate { span: written.span, binders, binders_are_typed });
        self.symbols.holes.insert(span, HoleInfo { scope: env.scope, predicate });
        Ok(Expr::spanned(Kind::Choose(var.clone(), condition), var.ty, span))
    }

    pub(super) fn hole(&mut self, suggestions: &'a [Term], call: &mut Call<'a>) -> Checked<Expr> {
        let ty = self.type_arguments(1, call)?.remove(0);
        self.expect_result(&ty, call.result_hint());
        let suggestions = self.arguments(suggestions, &vec![ty.clone(); suggestions.len()], call)?;

        self.symbols.holes.insert(call.span, HoleInfo { scope: call.env.scope, predicate: None });
        Ok(node(Op::Hole, suggestions, ty, call.span))
    }

    /// The contract of an `@extern` function, around a stand-in for the body, which is not read.
    pub(super) fn contract_only(&mut self, body: &'a Term, result: &Type, env: Env) -> Checked<Expr> {
        if let Some(("ensuring", Some(inner), predicate)) = applied(body.unbraced()) {
            let inner = self.contract_only(inner, result, env)?;
            return self.ensuring(inner, predicate, None, body.span, env);
        }

        let items = if let TermKind::Block(items) = &body.kind { items.as_slice() } else { &[] };
        let mut value = Expr::unreachable(result.clone());
        for item in items.iter().rev() {
            if let Item::Term(term) = item
                && let Some(("require", None, [condition, ..])) = applied(term)
            {
                let condition = self.check(condition, &Type::Boolean, env)?;
                value = node(
                    Op::Assert(Check::Precondition(env.function)),
                    vec![condition, value],
                    result.clone(),
                    term.span,
                );
            }
        }
        Ok(value)
    }
}
