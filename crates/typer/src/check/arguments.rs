//! Argument lists: positional, named and default arguments.

use margay_ir::{FunId, Span};
use margay_parser::ast::{Ident, Param, Term, TermKind};

use crate::fault::{Checked, closest, count, mismatch, outside_subset, suggesting, unsupported};
use crate::names::{Names, Scope};
use crate::typer::{Env, Typer};
use crate::{Owner, ScopeId, Signature, Tree, TreeKind, Ty};

pub(super) struct Argument<'a> {
    pub name: Option<&'a Ident>,
    pub term: &'a Term,
    /// Present once it has been checked to choose an overload. Nothing is checked twice.
    pub tree: Option<Tree>,
}

impl<'a> Argument<'a> {
    pub fn new(term: &'a Term) -> Self {
        match &term.kind {
            TermKind::Named(name, value) => Self { name: Some(name), term: value, tree: None },
            _ => Self { name: None, term, tree: None },
        }
    }

    /// One that the typer made itself.
    pub fn checked(typer: &Typer<'a>, tree: Tree) -> Self {
        Self {
            name: None,
            term: typer.kept(Term { kind: TermKind::Error, span: tree.span }),
            tree: Some(tree),
        }
    }

    /// Whether it is a function that has to be told the types of its parameters.
    pub fn needs_parameter_types(&self) -> bool {
        match &self.term.unbraced().kind {
            TermKind::Lambda(params, _) => params.iter().any(|param| param.ty.is_none()),
            TermKind::Cases(_) => true,
            _ => false,
        }
    }
}

impl<'a> Typer<'a> {
    /// Checks one list of arguments for a function value, or for another callee without named parameters.
    pub(super) fn positional_arguments(
        &mut self,
        args: Vec<Argument<'a>>,
        formals: &[Ty],
        span: Span,
        env: Env,
    ) -> Checked<Vec<Tree>> {
        if let Some(name) = args.iter().find_map(|arg| arg.name) {
            return unsupported(name.span, "a named argument here");
        }

        // Scala makes a tuple of several arguments for one parameter.
        if let [formal] = formals
            && args.len() > 1
            && matches!(self.vars.head(formal), Ty::Tuple(_) | Ty::Var(_))
            && args.iter().all(|arg| arg.tree.is_none())
        {
            let tuple =
                self.tuple(&args.iter().map(|arg| arg.term).collect::<Vec<_>>(), Some(formal), span, env);
            return Ok(vec![self.adapt(tuple, formal, env)]);
        }
        if args.is_empty()
            && formals.len() == 1
            && matches!(self.vars.head(&formals[0]), Ty::Unit | Ty::Var(_))
        {
            return unsupported(span, "leaving out the argument `()`");
        }
        if matches!(formals, [formal] if args.len() > 1 && self.vars.head(formal) == Ty::Unit) {
            return unsupported(span, "several arguments for a `Unit`");
        }
        if args.len() != formals.len() {
            return mismatch(
                span,
                format!("expected {}, found {}", count(formals.len(), "argument"), args.len()),
            );
        }
        Ok(self
            .check_each(args.into_iter().map(Some).collect(), formals, env)
            .into_iter()
            .flatten()
            .collect())
    }

    /// Checks a list that may name its arguments. One that is left out, and has a default, is `None`.
    pub(super) fn named_arguments(
        &mut self,
        args: Vec<Argument<'a>>,
        params: &[Param],
        formals: &[Ty],
        span: Span,
        env: Env,
    ) -> Checked<Vec<Option<Tree>>> {
        let leaves_out = params.get(args.len()).is_some_and(|param| param.default.is_some());
        if !leaves_out && args.iter().all(|arg| arg.name.is_none()) {
            return Ok(self.positional_arguments(args, formals, span, env)?.into_iter().map(Some).collect());
        }

        let args = in_order(args, params)?;
        match params.iter().zip(&args).find(|(param, arg)| arg.is_none() && param.default.is_none()) {
            Some((param, _)) => mismatch(span, format!("the argument `{}` is missing", param.name.name)),
            None => Ok(self.check_each(args, formals, env)),
        }
    }

    /// Functions that need the types of their parameters are checked last.
    pub(super) fn check_each(
        &mut self,
        args: Vec<Option<Argument<'a>>>,
        formals: &[Ty],
        env: Env,
    ) -> Vec<Option<Tree>> {
        let mut trees: Vec<Option<Tree>> = args.iter().map(|_| None).collect();
        let mut given: Vec<(usize, Argument)> =
            args.into_iter().enumerate().filter_map(|(index, arg)| Some((index, arg?))).collect();
        given.sort_by_key(|(_, arg)| arg.needs_parameter_types());

        for (index, arg) in given {
            let formal = &formals[index];
            let tree = arg.tree.unwrap_or_else(|| self.infer(arg.term, Some(formal), env));
            trees[index] = Some(self.adapt(tree, formal, env));
        }
        trees
    }

    /// An argument once the type arguments of its call are fixed, with its numbers widened to match them.
    pub(super) fn settled_argument(&mut self, tree: Tree, formal: &Ty, env: Env) -> Tree {
        let (span, found, formal) = (tree.span, tree.ty.clone(), self.vars.pinned(formal));
        let message = |typer: &Self| {
            format!("type mismatch: expected `{}`, found `{}`", typer.show(&formal), typer.show(&found))
        };

        let widened = self.widened(tree, &formal).map_or_else(|| mismatch(span, message(self)), Ok);
        self.recover(widened, span, env.doubting(true))
    }

    /// Stands for the default of `params[position]`. The `signature` has the earlier lists, and its type.
    pub(super) fn default_argument(
        &mut self,
        params: &'a [Param],
        position: usize,
        signature: Signature,
        owner: Owner,
        scope: ScopeId,
    ) -> Option<FunId> {
        let term = params[position].default.as_ref()?;
        if let Some(&known) = self.declarations.defaults.get(&term.span) {
            return Some(known);
        }

        // Versions of Scala differ on whether a default sees the parameters of its own list.
        let mut names = Names::default();
        for param in params {
            names.refuse_term(
                &param.name.name,
                outside_subset(term.span, "a default argument that names a parameter of its own list"),
            );
        }
        let scope = self.symbols.push(Scope::Names(names), scope);
        Some(self.declare_default(term, signature, owner, scope))
    }
}

pub(super) fn default_tree(function: FunId, ty: Ty, span: Span) -> Tree {
    Tree::new(TreeKind::Default(function), ty, span)
}

/// The argument for each of `params`, if it has one.
pub(super) fn in_order<'a>(args: Vec<Argument<'a>>, params: &[Param]) -> Checked<Vec<Option<Argument<'a>>>> {
    let mut ordered: Vec<Option<Argument>> = params.iter().map(|_| None).collect();

    for (index, arg) in args.into_iter().enumerate() {
        let position = match arg.name {
            Some(name) => match params.iter().position(|param| param.name.name == name.name) {
                Some(position) => position,
                None if params.iter().any(|param| !param.modifiers.annotations.is_empty()) => {
                    return unsupported(name.span, "a name that an annotation may give a parameter");
                }
                None => {
                    let close = closest(&name.name, params.iter().map(|param| param.name.name.clone()));
                    return mismatch(
                        name.span,
                        suggesting(format!("there is no parameter `{}`", name.name), close.as_ref()),
                    );
                }
            },
            None => index,
        };
        match ordered.get_mut(position) {
            Some(slot @ None) => *slot = Some(arg),
            Some(_) => {
                return mismatch(
                    arg.term.span,
                    format!("`{}` has an argument already", params[position].name.name),
                );
            }
            None => {
                return mismatch(
                    arg.term.span,
                    format!("expected at most {}", count(params.len(), "argument")),
                );
            }
        }
    }
    Ok(ordered)
}
