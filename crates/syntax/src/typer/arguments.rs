//! Argument lists: positional, named, default and implicit arguments.

use margay_ir::{Expr, Type, Var};

use super::calls::Call;
use super::types::count;
use super::{Checked, Env, Typer, error, not_found, unsupported};
use crate::ast::{Constant, Param, Term, TermKind};
use crate::symbols::{Binding, Scope, ScopeId};

impl<'a> Typer<'a> {
    /// Checks one list of positional arguments.
    pub(super) fn arguments(
        &mut self,
        args: &'a [Term],
        formals: &[Type],
        call: &Call<'a>,
    ) -> Checked<Vec<Expr>> {
        let env = call.env;

        if let [formal] = formals
            && args.len() > 1
            && matches!(self.unknowns.peek(formal), Type::Tuple(_) | Type::Unknown(_))
        {
            let tuple = self.tuple(&args.iter().collect::<Vec<_>>(), Some(formal), call.span, env)?;
            return Ok(vec![self.coerce(tuple, formal, env)?]);
        }
        if args.len() != formals.len() {
            return error(
                call.span,
                format!("expected {}, found {}", count(formals.len(), "argument"), args.len()),
            );
        }

        let terms: Vec<Option<&Term>> = args.iter().map(Some).collect();
        Ok(self.check_each(&terms, formals, env)?.into_iter().flatten().collect())
    }

    /// Checks a list that may name its arguments. One that is left out, and has a default, is `None`.
    pub(super) fn named_arguments(
        &mut self,
        args: &'a [Term],
        params: &[Param],
        formals: &[Type],
        call: &Call<'a>,
    ) -> Checked<Vec<Option<Expr>>> {
        let is_named = |arg: &Term| matches!(arg.kind, TermKind::Named(..));
        let leaves_out = params.get(args.len()).is_some_and(|param| param.default.is_some());
        if !leaves_out && !args.iter().any(is_named) {
            return Ok(self.arguments(args, formals, call)?.into_iter().map(Some).collect());
        }

        let terms = in_order(args, params)?;
        match params.iter().zip(&terms).find(|(param, term)| term.is_none() && param.default.is_none()) {
            Some((param, _)) => error(call.span, format!("the argument `{}` is missing", param.name.name)),
            None => self.check_each(&terms, formals, call.env),
        }
    }

    /// Arguments whose type depends on their context are checked last.
    pub(super) fn check_each(
        &mut self,
        terms: &[Option<&'a Term>],
        formals: &[Type],
        env: Env,
    ) -> Checked<Vec<Option<Expr>>> {
        let mut given: Vec<(usize, &Term)> =
            terms.iter().enumerate().filter_map(|(index, term)| Some((index, (*term)?))).collect();
        given.sort_by_key(|(_, term)| dependence_on_context(term));

        let mut values = vec![None; terms.len()];
        for (index, term) in given {
            values[index] = Some(self.check(term, &formals[index], env)?);
        }
        Ok(values)
    }

    /// The default of `param`, which has the type `ty` and is written in `scope`. It still mentions the type
    /// parameters and the earlier parameters of its definition.
    pub(super) fn default_value(
        &mut self,
        param: &'a Param,
        ty: &Type,
        scope: ScopeId,
        call: &Call<'a>,
    ) -> Checked<Expr> {
        let Some(term) = param.default.as_ref().filter(|term| !self.open_defaults.contains(&term.span))
        else {
            return unsupported(param.name.span, "a default argument that needs itself");
        };

        let declared = self.bodies.len();
        self.open_defaults.push(term.span);
        let value = self.check(term, ty, call.env.within(scope));
        self.open_defaults.pop();

        match self.settled(&value?) {
            value if value.exists(Expr::is_hole) => unsupported(term.span, "a hole in a default argument"),
            _ if self.bodies[declared..]
                .iter()
                .any(|body| body.owner.function == Some(call.env.function)) =>
            {
                unsupported(term.span, "a function defined in a default argument")
            }
            value => Ok(value),
        }
    }

    pub(super) fn implicit_value(&mut self, ty: &Type, call: &Call<'a>) -> Checked<Expr> {
        let in_scope = self.symbols.chain(call.env.scope).flat_map(|scope| match scope {
            Scope::Implicits(vars) => vars.as_slice(),
            _ => &[],
        });
        let is_visible = |var: &&Var| {
            let meant = self.symbols.term(&self.program, call.env.scope, &var.name);
            matches!(meant, Some(Binding::Var(meant)) if meant == **var)
        };
        let mut candidates: Vec<Var> = in_scope.filter(is_visible).cloned().collect();

        let mut fits = |candidate: &Type| self.unknowns.could_conform(&self.program, candidate, ty);
        candidates.retain(|var| fits(&var.ty));

        // Scala prefers the most specific candidate, wherever it is defined.
        let has_rival = self.implicit_members.iter().any(|&member| {
            self.symbols.signature(member).missing_result_at.is_some() || fits(&self.program[member].result)
        });

        match candidates.as_slice() {
            [] => unsupported(call.span, "an implicit argument that is not a parameter"),
            [only] if !has_rival => self.coerce(only.expr().at(call.span), ty, call.env),
            _ => unsupported(call.span, "an implicit argument with several candidates"),
        }
    }
}

/// The argument for each of `params`, if it has one.
pub(super) fn in_order<'a>(args: &'a [Term], params: &[Param]) -> Checked<Vec<Option<&'a Term>>> {
    let mut terms = vec![None; params.len()];

    for (index, arg) in args.iter().enumerate() {
        let (position, value) = match &arg.kind {
            TermKind::Named(name, value) => {
                match params.iter().position(|param| param.name.name == name.name) {
                    Some(position) => (position, &**value),
                    None => {
                        let known = params.iter().map(|param| param.name.name.clone());
                        return not_found(name, format!("there is no parameter `{}`", name.name), known);
                    }
                }
            }
            _ => (index, arg),
        };
        match terms.get_mut(position) {
            Some(slot @ None) => *slot = Some(value),
            Some(_) => {
                return error(arg.span, format!("`{}` has an argument already", params[position].name.name));
            }
            None => return error(arg.span, format!("expected at most {}", count(params.len(), "argument"))),
        }
    }
    Ok(terms)
}

pub(super) fn is_function(term: &Term) -> bool {
    matches!(term.unbraced().kind, TermKind::Lambda(..) | TermKind::Cases(_))
}

/// 0 if a term tells its own type, and more the more it needs to be told.
pub(super) fn dependence_on_context(term: &Term) -> u8 {
    match &term.kind {
        _ if is_function(term) => 2,
        TermKind::Constant(Constant::Int(_)) => 1,
        TermKind::Tuple(parts) => parts.iter().map(dependence_on_context).max().unwrap_or(0),
        _ => 0,
    }
}
