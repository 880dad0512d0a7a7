//! Lambdas, and `{ case .. }` as a function.

use margay_ir::{ClassId, Span};
use margay_parser::ast::{self, Modifier, Param, Term};

use crate::fault::{Checked, Fault, count, mismatch, unsupported};
use crate::names::Scope;
use crate::typer::{Env, Typer};
use crate::{Case, Local, Pattern, Shape, Statement, Tree, TreeKind, Ty};

impl<'a> Typer<'a> {
    pub(super) fn lambda(
        &mut self,
        params: &[Param],
        body: &'a Term,
        expected: Option<&Ty>,
        span: Span,
        env: Env,
    ) -> Checked<Tree> {
        if let Some(param) =
            params.iter().find(|param| param.by_name || param.modifiers.has(Modifier::Implicit))
        {
            return unsupported(param.name.span, "an implicit or by-name parameter of a lambda");
        }

        let (types, result) = match expected.and_then(|expected| self.vars.expected_head(expected)) {
            Some(Ty::Function(types, result)) if types.len() == params.len() => {
                (types.to_vec(), Some((*result).clone()))
            }
            // Scala 3 takes a tuple apart for a function of its parts.
            Some(Ty::Function(types, result))
                if let [only] = &*types
                    && let Some(tuple) = self.tuple_of(only, params.len()) =>
            {
                let of_parts = Ty::function(self.parts_of(&tuple), (*result).clone());
                let function = self.lambda(params, body, Some(&of_parts), span, env)?;
                return self.on_tuple(function, tuple);
            }
            Some(Ty::Function(types, _)) if !types.iter().any(|ty| self.vars.is_unknown(ty)) => {
                return mismatch(
                    span,
                    format!(
                        "expected a function of {}, found one of {}",
                        count(types.len(), "parameter"),
                        params.len()
                    ),
                );
            }
            Some(Ty::Unknown | Ty::Function(..)) => (vec![Ty::Unknown; params.len()], Some(Ty::Unknown)),
            Some(Ty::Class(class, args))
                if let Some((adapter, function)) = self.single_method(class, &args) =>
            {
                let lambda = self.lambda(params, body, Some(&function), span, env)?;
                return Ok(self.instance_of_adapter(
                    adapter,
                    vec![lambda],
                    Ty::Class(class, args),
                    span,
                    env,
                ));
            }
            Some(Ty::Class(class, _))
                if !self.symbols[class].is_bundled || self.is_partial_function(class) =>
            {
                return unsupported(span, "a lambda for a trait");
            }
            _ => (Vec::new(), None),
        };

        let mut locals = Vec::new();
        for (index, param) in params.iter().enumerate() {
            let ty = match &param.ty {
                Some(written) => self.written_type(written, env),
                None => self.expected_parameter(types.get(index), param.name.span)?,
            };
            locals.push(self.local(&param.name.name, ty));
        }

        let env = env.within(self.symbols.push(Scope::Locals(locals.clone()), env.scope));
        let body = match &result {
            Some(result) => self.check(body, result, env),
            None => self.infer(body, None, env),
        };
        Ok(Tree::lambda(locals, body, span))
    }

    fn expected_parameter(&mut self, expected: Option<&Ty>, span: Span) -> Checked<Ty> {
        let known = expected.and_then(|expected| self.vars.instantiate(expected));
        known.map_or_else(|| unsupported(span, "a parameter whose type is neither written nor expected"), Ok)
    }

    fn tuple_of(&mut self, ty: &Ty, length: usize) -> Option<Ty> {
        let ty = self.vars.instantiate(ty)?;
        matches!(self.vars.head(&ty), Ty::Tuple(parts) if parts.len() == length).then_some(ty)
    }

    /// The types directly inside that of a value.
    pub(super) fn parts_of(&self, ty: &Ty) -> Vec<Ty> {
        self.vars.head(ty).parts().map(|part| self.vars.as_certain_as(part, ty)).collect()
    }

    /// The lambda `function`, with one parameter for all of its own.
    fn on_tuple(&mut self, function: Tree, tuple: Ty) -> Checked<Tree> {
        let (span, types) = (function.span, self.parts_of(&tuple));
        match function.kind {
            TreeKind::Lambda(params, body)
                if params.iter().zip(&types).all(|(param, ty)| self.conforms(ty, &param.ty)) =>
            {
                let bind = |(param, ty): (Local, Ty)| Pattern {
                    binder: Some(param),
                    ..Pattern::new(Shape::Any, Vec::new(), ty, span)
                };
                let pattern = Pattern::new(
                    Shape::Tuple,
                    params.into_iter().zip(types).map(bind).collect(),
                    tuple.clone(),
                    Span::default(),
                );

                let whole = self.local("", tuple);
                let body = Tree::block(
                    vec![Statement::Destructure(pattern, whole.at(Span::default()))],
                    *body,
                    span,
                );
                Ok(Tree::lambda(vec![whole], body, span))
            }
            _ => mismatch(span, "the parameters do not have the types of the tuple's parts"),
        }
    }

    pub(super) fn cases_as_lambda(
        &mut self,
        cases: &'a [ast::Case],
        expected: Option<&Ty>,
        span: Span,
        env: Env,
    ) -> Checked<Tree> {
        let (types, result) = match expected.and_then(|expected| self.vars.expected_head(expected)) {
            Some(Ty::Function(types, result)) if !types.is_empty() => (types.to_vec(), (*result).clone()),
            Some(Ty::Class(class, args)) if self.is_partial_function(class) => {
                return self.partial_function(cases, (class, &args), span, env);
            }
            Some(Ty::Class(class, args))
                if let Some((adapter, function)) = self.single_method(class, &args) =>
            {
                let lambda = self.cases_as_lambda(cases, Some(&function), span, env)?;
                return Ok(self.instance_of_adapter(
                    adapter,
                    vec![lambda],
                    Ty::Class(class, args),
                    span,
                    env,
                ));
            }
            Some(Ty::Unknown) => (vec![Ty::Unknown], Ty::Unknown),
            _ => return unsupported(span, "`{ case .. }` where no function is expected"),
        };

        let mut params = Vec::new();
        for ty in &types {
            let ty = self.expected_parameter(Some(ty), span)?;
            params.push(self.local("", ty));
        }
        let scrutinee = match params.as_slice() {
            [only] => only.at(span),
            _ => {
                let parts = params.iter().map(|param| param.at(Span::default())).collect();
                Tree::new(
                    TreeKind::Tuple(parts),
                    Ty::tuple(params.iter().map(|param| param.ty.clone()).collect()),
                    span,
                )
            }
        };
        let body = self.matching(scrutinee, cases, Some(&result), span, env)?;
        Ok(Tree::lambda(params, body, span))
    }

    fn is_partial_function(&self, class: ClassId) -> bool {
        self.symbols.standard_class("scala.PartialFunction") == Some(class)
    }

    /// It is held as a function that gives an `Option`.
    fn partial_function(
        &mut self,
        cases: &'a [ast::Case],
        (class, args): (ClassId, &[Ty]),
        span: Span,
        env: Env,
    ) -> Checked<Tree> {
        let ([from, to], Some(option)) = (args, self.symbols.standard_class("scala.Option")) else {
            return Err(Fault::Reported);
        };
        let (some, none) = self.symbols.list_constructors(option).ok_or(Fault::Reported)?;

        let mut function =
            self.cases_as_lambda(cases, Some(&Ty::function([from.clone()], to.clone())), span, env)?;
        let TreeKind::Lambda(params, body) = &mut function.kind else { return Err(Fault::Reported) };
        let (from, to) = (params[0].ty.clone(), body.ty.clone());
        let result = Ty::Class(option, [to.clone()].into());
        let TreeKind::Match(_, cases) = &mut body.kind else { return Err(Fault::Reported) };

        let wrapped = |class: ClassId, fields: Vec<Tree>| {
            Tree::new(TreeKind::New(class, fields), result.clone(), Span::default())
        };
        for case in cases.iter_mut() {
            case.body = wrapped(some, vec![std::mem::replace(&mut case.body, Tree::unknown(span))]);
        }
        let pattern = Pattern::new(Shape::Any, Vec::new(), from.clone(), Span::default());
        cases.push(Case { pattern, guard: None, body: wrapped(none, Vec::new()), span: Span::default() });

        body.ty = result.clone();
        function.ty = Ty::function([from.clone()], result);
        Ok(Tree::new(TreeKind::New(class, vec![function]), Ty::Class(class, [from, to].into()), span))
    }
}
