//! Expressions other than calls and blocks.

use margay_ir::{Case, Check, Expr, Kind, Literal, Op, Span, Type, Var};

use super::types::count;
use super::{Checked, Env, Typer, error, node, unsupported};
use crate::ast::{self, Constant, Param, Term, TermKind};
use crate::limits::{DEEPEST_INFERENCE, LARGEST_TYPE};
use crate::symbols::CaseSpans;

/// The literal and its type. An `Int` literal takes the integer type that is expected of it.
pub(super) fn literal(constant: &Constant, hint: Option<&Type>) -> (Literal, Type) {
    match constant {
        Constant::Boolean(value) => (Literal::Boolean(*value), Type::Boolean),
        Constant::Int(value) => {
            let ty = match hint {
                Some(Type::BigInt) => Type::BigInt,
                Some(Type::Byte) if i8::try_from(value).is_ok() => Type::Byte,
                _ => Type::Int,
            };
            (Literal::Number(value.clone()), ty)
        }
        Constant::Char(unit) => (Literal::Number((*unit).into()), Type::Char),
        Constant::String(units) => (Literal::String(units.clone()), Type::String),
        Constant::Unit => (Literal::Unit, Type::Unit),
    }
}

/// `value`, of a narrower numeric type, as a value of type `ty`.
pub(super) fn widen(value: &Expr, ty: &Type) -> Expr {
    match value.kind() {
        Kind::Literal(literal) => Expr::spanned(Kind::Literal(literal.clone()), ty.clone(), value.span()),
        Kind::Op(Op::If, parts) => node(
            Op::If,
            vec![parts[0].clone(), widen(&parts[1], ty), widen(&parts[2], ty)],
            ty.clone(),
            value.span(),
        ),
        // A `require` has to stay at the head of its function.
        Kind::Op(op @ Op::Assert(Check::Precondition(_)), parts) => {
            node(op.clone(), vec![parts[0].clone(), widen(&parts[1], ty)], ty.clone(), value.span())
        }
        Kind::Let(var, bound, rest) => {
            Expr::spanned(Kind::Let(var.clone(), bound.clone(), widen(rest, ty)), ty.clone(), value.span())
        }
        _ => node(Op::Convert, vec![value.clone()], ty.clone(), value.span()),
    }
}

impl<'a> Typer<'a> {
    /// Checks that `term` has type `expected`, converting it where Scala would.
    pub(super) fn check(&mut self, term: &'a Term, expected: &Type, env: Env) -> Checked<Expr> {
        let value = self.infer(term, Some(expected), env)?;
        self.coerce(value, expected, env)
    }

    pub(super) fn coerce(&mut self, value: Expr, expected: &Type, env: Env) -> Checked<Expr> {
        if self.unknowns.conforms(&self.program, value.ty(), expected) {
            return Ok(value);
        }

        match (self.unknowns.peek(value.ty()), self.unknowns.peek(expected)) {
            (Type::Int, wider @ Type::BigInt)
            | (Type::Byte | Type::Char, wider @ (Type::Int | Type::BigInt)) => Ok(widen(&value, &wider)),
            (_, Type::Unit) if self.unknowns.head(expected) == Type::Unit => {
                Ok(Expr::let_in(self.program.fresh.var("", value.ty().clone()), value, Expr::unit()))
            }
            _ => {
                let (wanted, found) = (self.show(expected, env.scope), self.show(value.ty(), env.scope));
                if self.may_convert(value.ty(), expected) {
                    return unsupported(value.span(), &format!("taking `{found}` for `{wanted}`"));
                }
                error(value.span(), format!("type mismatch: expected `{wanted}`, found `{found}`"))
            }
        }
    }

    /// Whether scalac may accept what does not conform here: by a conversion, as a collection, or as an `Any`.
    fn may_convert(&self, found: &Type, expected: &Type) -> bool {
        let is_collection = |ty: &Type| match ty {
            Type::Class(class, _) => self.is_bundled(*class),
            _ => matches!(ty, Type::Set(_) | Type::Map(..) | Type::String),
        };
        let is_inferred = matches!(self.unknowns.head(expected), Type::Unknown(_));
        let [found, expected] = [found, expected].map(|ty| self.program.erase(&self.unknowns.peek(ty)));

        let gives_collections = |ty: &Type| {
            matches!(ty, Type::Function(..)) && ty.parts().last().is_some_and(|result| is_collection(result))
        };
        let are_collections = match (gives_collections(&found) && gives_collections(&expected), &expected) {
            (true, _) => true,
            (_, Type::Function(..)) => is_collection(&found),
            _ => {
                is_collection(&found)
                    && is_collection(&expected)
                    && !found.same_head(&expected)
                    && expected != Type::String
            }
        };
        self.declarations.has_conversions
            || (self.symbols.libraries.root().is_none() && (is_inferred || are_collections))
    }

    /// Finds the type of `term`. The `hint` guides inference, and is not enforced.
    pub(super) fn infer(&mut self, term: &'a Term, hint: Option<&Type>, env: Env) -> Checked<Expr> {
        if self.depth >= DEEPEST_INFERENCE {
            return error(
                term.span,
                "this depends on too long a chain of inferred result types; write some of them down",
            );
        }
        self.depth += 1;
        let value = self.infer_kind(term, hint, env);
        self.depth -= 1;

        match value? {
            value if self.unknowns.exceeds(value.ty(), &mut { LARGEST_TYPE }) => {
                error(term.span, format!("the type of this is beyond the limit of {LARGEST_TYPE} parts"))
            }
            value => Ok(value),
        }
    }

    fn infer_kind(&mut self, term: &'a Term, hint: Option<&Type>, env: Env) -> Checked<Expr> {
        let span = term.span;

        // A type that may still widen says only which number a literal is meant to be.
        let guess = hint.map(|hint| self.unknowns.peek(hint));
        let hint = hint.map(|hint| self.unknowns.head(hint)).filter(|hint| !matches!(hint, Type::Unknown(_)));
        let hint = hint.as_ref();

        match &term.kind {
            TermKind::Constant(constant) => {
                let (literal, ty) = literal(constant, guess.as_ref());
                Ok(Expr::spanned(Kind::Literal(literal), ty, span))
            }
            TermKind::Tuple(parts) => self.tuple(&parts.iter().collect::<Vec<_>>(), hint, span, env),
            TermKind::If(condition, then, otherwise) => {
                let condition = self.check(condition, &Type::Boolean, env)?;
                let branches = match otherwise {
                    Some(otherwise) => vec![self.infer(then, hint, env)?, self.infer(otherwise, hint, env)?],
                    None => vec![self.check(then, &Type::Unit, env)?, Expr::unit()],
                };
                let (branches, ty) = self.join_branches(branches, hint, env)?;
                Ok(node(Op::If, [condition].into_iter().chain(branches).collect(), ty, span))
            }
            TermKind::Match(scrutinee, cases) => {
                let scrutinee = self.infer(scrutinee, None, env)?;
                self.matching(scrutinee, cases, hint, span, env)
            }
            TermKind::Cases(cases) => self.cases_as_lambda(cases, hint, span, env),
            TermKind::Block(items) => self.block(items, hint, span, env),
            TermKind::Lambda(params, body) => self.lambda(params, body, hint, span, env),
            TermKind::Ascribe(value, tree) => {
                let ty = self.resolve_type(tree, env.scope)?;
                let value = self.check(value, &ty, env)?;

                // The type of `??? : T` goes with the hole.
                let is_bare_hole =
                    matches!(value.as_op(), Some((Op::Hole, []))) && value.span().start == span.start;
                let hole = self.symbols.holes.get(&value.span()).filter(|_| is_bare_hole).cloned();
                let span = if hole.is_some() { span } else { value.span() };
                self.symbols.holes.extend(hole.map(|hole| (span, hole)));
                Ok(Expr::spanned(value.kind().clone(), ty, span))
            }
            TermKind::Name(_) | TermKind::Select(..) | TermKind::Apply(..) | TermKind::TypeApply(..) => {
                self.application(term, hint, env)
            }
            TermKind::Named(..) => unsupported(span, "assignment, or a named argument here,"),
            TermKind::Unsupported(what) => unsupported(span, what),
        }
    }

    pub(super) fn tuple(
        &mut self,
        parts: &[&'a Term],
        hint: Option<&Type>,
        span: Span,
        env: Env,
    ) -> Checked<Expr> {
        let hints = match hint.map(|hint| self.unknowns.head(hint)) {
            Some(Type::Tuple(hints)) if hints.len() == parts.len() => hints,
            _ => [].into(),
        };

        let mut values = Vec::new();
        for (index, part) in parts.iter().enumerate() {
            let value = self.infer(part, hints.get(index), env)?;
            let wants_big = hints.get(index).is_some_and(|hint| self.unknowns.head(hint) == Type::BigInt);
            values.push(if wants_big { self.coerce(value, &Type::BigInt, env)? } else { value });
        }
        Ok(Expr::tuple(values).at(span))
    }

    /// The branches, converted to their common type, and that type.
    pub(super) fn join_branches(
        &mut self,
        branches: Vec<Expr>,
        hint: Option<&Type>,
        env: Env,
    ) -> Checked<(Vec<Expr>, Type)> {
        let mut common = self.unknowns.fresh();
        for branch in &branches {
            common = match self.unknowns.join(&self.program, &common, branch.ty()) {
                Some(joined) => joined,
                None if self.unknowns.peek(branch.ty()) == Type::BigInt && hint.is_none() => Type::BigInt,
                None if hint.is_none() && !self.symbols.libraries.leon && !branch.ty().is_integer() => {
                    return unsupported(branch.span(), "a branch of another type than the one before");
                }
                None => hint.cloned().unwrap_or(common),
            };
        }

        let branches =
            branches.into_iter().map(|branch| self.coerce(branch, &common, env)).collect::<Checked<_>>()?;
        Ok((branches, common))
    }

    /// The patterns and guards of `cases`, each with its body as `body` checks it.
    pub(super) fn cases(
        &mut self,
        cases: &'a [ast::Case],
        scrutinee: &Type,
        env: Env,
        mut body: impl FnMut(&mut Self, &'a Term, Env) -> Checked<Expr>,
    ) -> Checked<Vec<Case>> {
        let mut checked = Vec::new();
        for case in cases {
            let pattern = self.whole_pattern(&case.pattern, scrutinee, env)?;
            let env = env.within(self.symbols.push_vars(&pattern.binders(), env.scope));
            let guard =
                case.guard.as_ref().map(|guard| self.check(guard, &Type::Boolean, env)).transpose()?;
            checked.push(Case { pattern, guard, body: body(self, &case.body, env)? });
        }
        Ok(checked)
    }

    fn matching(
        &mut self,
        scrutinee: Expr,
        cases: &'a [ast::Case],
        hint: Option<&Type>,
        span: Span,
        env: Env,
    ) -> Checked<Expr> {
        let spans = |case: &ast::Case| CaseSpans {
            pattern: case.pattern.span,
            whole: Span { end: case.end, ..case.pattern.span },
        };
        self.symbols.cases.insert(span, cases.iter().map(spans).collect());

        let cases =
            self.cases(cases, scrutinee.ty(), env, |typer, body, env| typer.infer(body, hint, env))?;
        if cases.is_empty() {
            return error(span, "a `match` needs at least one case");
        }

        let (bodies, ty) =
            self.join_branches(cases.iter().map(|case| case.body.clone()).collect(), hint, env)?;
        let cases = cases.into_iter().zip(bodies).map(|(case, body)| Case { body, ..case }).collect();
        Ok(Expr::spanned(Kind::Match(scrutinee, cases), ty, span))
    }

    fn cases_as_lambda(
        &mut self,
        cases: &'a [ast::Case],
        hint: Option<&Type>,
        span: Span,
        env: Env,
    ) -> Checked<Expr> {
        let Some(Type::Function(types, result)) = hint else {
            return error(span, "cannot tell what these cases match on; write the type of the function");
        };

        let params: Vec<Var> =
            types.iter().map(|ty| self.program.fresh.var("", self.unknowns.known(ty))).collect();
        let scrutinee = Expr::tuple(params.iter().map(Var::expr).collect()).at(span);
        let body = self.matching(scrutinee, cases, Some(result), span, env)?;
        Ok(lambda_node(params, body, span))
    }

    fn lambda(
        &mut self,
        params: &[Param],
        body: &'a Term,
        hint: Option<&Type>,
        span: Span,
        env: Env,
    ) -> Checked<Expr> {
        let (hints, result) = match hint {
            Some(Type::Function(hints, result)) if hints.len() == params.len() => {
                (hints.to_vec(), Some(&**result))
            }
            // Scala 3 takes a tuple apart for a function of its parts.
            Some(Type::Function(hints, result))
                if let [only] = &**hints
                    && let tuple @ Type::Tuple(_) = self.unknowns.known(only)
                    && tuple.parts().len() == params.len() =>
            {
                let of_parts = Type::Function(tuple.parts().into_iter().cloned().collect(), result.clone());
                let function = self.lambda(params, body, Some(&of_parts), span, env)?;
                return self.on_tuple(&function, tuple);
            }
            Some(Type::Function(hints, _)) => {
                return error(
                    span,
                    format!(
                        "expected a function of {}, found one of {}",
                        count(hints.len(), "parameter"),
                        params.len()
                    ),
                );
            }
            _ => (Vec::new(), None),
        };

        let mut vars = Vec::new();
        for (index, param) in params.iter().enumerate() {
            let ty = match (&param.ty, hints.get(index).map(|hint| self.unknowns.known(hint))) {
                (Some(tree), _) => self.resolve_type(tree, env.scope)?,
                (None, Some(hint)) if !matches!(hint, Type::Unknown(_)) => hint,
                (None, _) if hint.is_some_and(|hint| hint.class().is_some()) => {
                    return unsupported(span, "a lambda for a trait");
                }
                (None, _) => {
                    return error(param.name.span, "cannot tell the type of this parameter; write it down");
                }
            };
            vars.push(self.program.fresh.var(&param.name.name, ty));
        }

        let env = env.within(self.symbols.push_vars(&vars, env.scope));
        let body = match result.map(|result| self.unknowns.head(result)) {
            Some(exact @ (Type::BigInt | Type::Unit | Type::Boolean)) => self.check(body, &exact, env)?,
            _ => self.infer(body, result, env)?,
        };
        Ok(lambda_node(vars, body, span))
    }

    /// The lambda `function`, with one parameter for all of its own.
    fn on_tuple(&mut self, function: &Expr, tuple: Type) -> Checked<Expr> {
        match function.kind() {
            Kind::Lambda(vars, body) if vars.iter().map(|var| &var.ty).eq(tuple.parts()) => {
                let whole = self.program.fresh.var("", tuple);
                let body = Expr::destructure(vars, whole.expr(), body.clone());
                Ok(lambda_node(vec![whole], body, function.span()))
            }
            _ => error(function.span(), "the parameters do not have the types of the tuple's parts"),
        }
    }
}

pub(super) fn lambda_node(params: Vec<Var>, body: Expr, span: Span) -> Expr {
    let ty = Type::Function(params.iter().map(|param| param.ty.clone()).collect(), body.ty().clone().into());
    Expr::spanned(Kind::Lambda(params, body), ty, span)
}
