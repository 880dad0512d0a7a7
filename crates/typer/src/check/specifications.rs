//! `ensuring`, `holds`, `passes`, equational proofs, `choose` and holes.

use margay_ir::{Check, Op, Span};
use margay_parser::ast::{Ident, Item, Node, Term, TermKind};

use super::applications::Application;
use super::arguments::Argument;
use super::functions::arguments_of;
use crate::fault::{Checked, Fault, mismatch, unsupported};
use crate::typer::{Env, Typer};
use crate::{Binding, Builtin, Local, Operation, Predicate, Specification, Statement, Tree, TreeKind, Ty};

/// A member that a library adds to a value by a conversion.
#[derive(Clone, Copy)]
pub(super) enum Decoration {
    Pair,
    Ensuring,
    Holds,
    Passes,
    Ask,
    Invariant,
}

pub(super) fn decoration(ty: &Ty, name: &str) -> Option<Decoration> {
    Some(match (ty, name) {
        (_, "->" | "→") => Decoration::Pair,
        (_, "ensuring") => Decoration::Ensuring,
        (Ty::Boolean | Ty::Var(_), "holds") => Decoration::Holds,
        (Ty::Tuple(_), "passes") => Decoration::Passes,
        (_, "ask") => Decoration::Ask,
        (Ty::Unit, "invariant") => Decoration::Invariant,
        _ => return None,
    })
}

/// Whether `term` is a `???` or a `?(..)`, which has to be told its type.
pub(super) fn is_hole_word(term: &Term) -> bool {
    term.is_name("???") || arguments_of(term, "?").is_some()
}

/// Whether there is a hole in `term` that has to be told its type. The compiler will never see that code as it is.
pub(super) fn has_hole(term: &Term) -> bool {
    let is_untyped_choice = |term: &Term| matches!(arguments_of(term, "choose"), Some([predicate]) if Argument::new(predicate).needs_parameter_types());
    let mut is_found = false;
    Node::Term(term).walk(&mut |node| {
        is_found |= matches!(node, Node::Term(inner) if is_hole_word(inner) || is_untyped_choice(inner))
    });
    is_found
}

impl<'a> Typer<'a> {
    /// The compiler expects nothing of a receiver. But in `x :: ???` or `??? + 1`, only the whole tells the type of
    /// the hole, and a lambda before `ensuring` has no other way to know its parameters.
    pub(super) fn expected_of_receiver(
        &self,
        receiver: &Term,
        name: &Ident,
        application: &Application<'a>,
    ) -> Option<Ty> {
        let whole = application.expected.clone().filter(|_| application.lists.len() <= 1);
        let is_function =
            || whole.as_ref().is_some_and(|whole| matches!(self.vars.head(whole), Ty::Function(..)));

        match &*name.name {
            "ensuring" if is_function() || has_hole(receiver) => whole,
            "holds" if has_hole(receiver) => Some(Ty::Boolean),
            _ if !is_hole_word(receiver) => None,
            "&&" | "||" | "==>" | "unary_!" => Some(Ty::Boolean),
            "::" | ":::" | "+:" | ":+" | "++" | "--" | "+" | "-" | "*" | "/" | "%" | "unary_-" => whole,
            _ => None,
        }
    }

    pub(super) fn decorate(
        &mut self,
        decoration: Decoration,
        receiver: Tree,
        application: &mut Application<'a>,
    ) -> Checked<Tree> {
        let (span, env) = (application.span, application.env);

        match decoration {
            Decoration::Pair => self.pair(receiver, application),
            Decoration::Ensuring => {
                let args = application.terms()?;
                self.ensuring(receiver, &args, application.expected_result(), span, env)
            }
            Decoration::Holds => {
                let claim = self.adapt(receiver, &Ty::Boolean, env);
                let reason = (!application.lists.is_empty())
                    .then(|| self.operand(&Ty::Boolean, application))
                    .transpose()?;
                Ok(Tree::specification(Specification::Holds { claim, reason }, Ty::Boolean, span))
            }
            Decoration::Passes => self.passes(receiver, application),
            Decoration::Invariant => self.loop_invariant(receiver, application),
            Decoration::Ask => {
                let operands = [receiver]
                    .into_iter()
                    .chain(application.terms()?.into_iter().map(|term| self.infer(term, None, env)))
                    .collect();
                Ok(Tree::new(TreeKind::Operation(Operation::AlwaysTrue, operands), Ty::Boolean, span))
            }
        }
    }

    fn pair(&mut self, first: Tree, application: &mut Application<'a>) -> Checked<Tree> {
        let (span, env, args) = (application.span, application.env, application.arguments()?);
        let second = self.type_arguments(1, application)?.remove(0);
        if let Some(Ty::Tuple(wanted)) =
            application.expected_result().and_then(|expected| self.vars.expected_head(&expected))
            && let [_, wanted] = &*wanted
        {
            self.vars.expect(&self.symbols, &second, wanted);
        }

        let value = self
            .positional_arguments(args, std::slice::from_ref(&second), span, env)?
            .pop()
            .ok_or(Fault::Reported)?;
        self.vars.solve(&second);
        let ty = Ty::Tuple([first.ty.clone(), second.clone()].into());
        Ok(Tree::new(TreeKind::Tuple(vec![first, self.settled_argument(value, &second, env)]), ty, span))
    }

    fn ensuring(
        &mut self,
        value: Tree,
        args: &[&'a Term],
        expected: Option<Ty>,
        span: Span,
        env: Env,
    ) -> Checked<Tree> {
        let (&[predicate] | &[predicate, _]) = args else {
            return mismatch(span, "expected a condition, and perhaps a message");
        };

        // Where the compiler accepts the code, these two steps change nothing that the predicate could tell.
        let mut value = value;
        if let TermKind::Lambda(params, _) = &predicate.unbraced().kind
            && let [Some(written)] = params.iter().map(|param| param.ty.as_ref()).collect::<Vec<_>>()[..]
            && let Ok(ty) = self.resolve_type(written, env.scope)
        {
            self.vars.take_nothings_from(&self.symbols, &value.ty, &ty);
            value = self.adapt(value, &ty, env);
        }
        if let Some(expected) = expected.filter(|expected| !self.is_converted(&value, expected)) {
            self.vars.take_nothings_from(&self.symbols, &value.ty, &expected);
            if !self.vars.is_open(&expected) {
                value = self.adapt(value, &expected, env);
            }
        }

        let ty = self.vars.fixed(&value.ty);
        let checked = self.infer(predicate, Some(&Ty::function([ty.clone()], Ty::Boolean)), env);
        let (result, condition) = match self.vars.head(&checked.ty) {
            Ty::Boolean => (self.local("", ty.clone()), checked),
            _ => {
                let checked =
                    self.adapt(checked, &Ty::function([ty.clone()], Ty::Boolean), env.doubting(true));
                let (mut binders, condition) = self.open_predicate(checked)?;
                (Local { ty: ty.clone(), ..binders.pop().ok_or(Fault::Reported)? }, condition)
            }
        };
        Ok(Tree::specification(Specification::Ensuring { value, result, condition }, ty, span))
    }

    /// The parameters and body of a function to Boolean.
    fn open_predicate(&mut self, function: Tree) -> Checked<(Vec<Local>, Tree)> {
        let span = function.span;
        match (function.kind, self.vars.head(&function.ty)) {
            (TreeKind::Lambda(params, body), _) => Ok((params, *body)),
            (kind, Ty::Function(types, _)) => {
                let binders: Vec<Local> = types.iter().map(|ty| self.local("", ty.clone())).collect();
                let operands = [Tree { kind, ..function }]
                    .into_iter()
                    .chain(binders.iter().map(|binder| binder.at(Span::default())))
                    .collect();
                Ok((binders, Tree::op(Op::Apply, operands, Ty::Boolean, span)))
            }
            (_, Ty::Unknown) => Err(Fault::Reported),
            _ => unsupported(span, "this predicate"),
        }
    }

    fn passes(&mut self, pair: Tree, application: &mut Application<'a>) -> Checked<Tree> {
        let (span, env) = (application.span, application.env);
        let other_form = || unsupported(span, "another form than `(input, output) passes { case .. => .. }`");

        let (TreeKind::Tuple(pair), [examples]) = (pair.kind, &application.terms()?[..]) else {
            return other_form();
        };
        let (Ok([input, output]), TermKind::Cases(cases)) =
            (<[Tree; 2]>::try_from(pair), &examples.unbraced().kind)
        else {
            return other_form();
        };

        let ty = self.vars.head(&output.ty);
        let ty = ty.class().map_or(ty.clone(), |class| ty.at_class(self.symbols.root(class)));
        let cases = self.cases(cases, &input.ty, env, |typer, body, env| typer.check(body, &ty, env));
        Ok(Tree::specification(Specification::Passes { input, output, cases }, Ty::Boolean, span))
    }

    /// Stainless's `{ a ==:| reason |: b ==:| reason |: c }.qed`; `None` unless `proof.name` has that form.
    pub(super) fn equations(
        &mut self,
        proof: &'a Term,
        name: &Ident,
        application: &mut Application<'a>,
    ) -> Option<Checked<Tree>> {
        let is_redefined = ["qed", "|:", "==:|"].iter().any(|&word| {
            self.symbols.member_names.contains(word) || self.declarations.extension_names.contains(word)
        });
        if &*name.name != "qed" || is_redefined {
            return None;
        }

        let (mut steps, mut last) = (Vec::new(), proof.unbraced());
        while let Some((rest, first)) = operands(last, "|:") {
            steps.push(operands(first, "==:|")?);
            last = rest;
        }
        (!steps.is_empty()).then_some(())?;

        let env = application.env;
        let terms = steps
            .iter()
            .map(|&(term, _)| term)
            .chain([last])
            .map(|term| self.infer(term, None, env))
            .collect();
        let reasons = steps.iter().map(|&(_, reason)| self.infer(reason, None, env)).collect();
        let as_proof = |(terms, _)| {
            Tree::specification(Specification::Equations { terms, reasons }, Ty::Unit, application.span)
        };
        Some(self.join_branches(terms, None).map(as_proof))
    }

    pub(super) fn forall(&mut self, application: &mut Application<'a>) -> Checked<Tree> {
        let (span, env) = (application.span, application.env);
        let [written] = application.terms()?[..] else {
            return mismatch(span, "write `forall((x: T) => condition)`");
        };
        let count = if let TermKind::Lambda(params, _) = &written.unbraced().kind { params.len() } else { 1 };

        let types = self.type_arguments(count, application)?;
        let function = self.check(written, &Ty::function(types.clone(), Ty::Boolean), env);
        types.iter().for_each(|ty| self.vars.solve(ty));

        let (binders, condition) = self.open_predicate(function)?;
        Ok(Tree::op(Op::Forall, vec![Tree::lambda(binders, condition, written.span)], Ty::Boolean, span))
    }

    pub(super) fn choose(&mut self, application: &mut Application<'a>) -> Checked<Tree> {
        let (span, env) = (application.span, application.env);
        let [written] = application.terms()?[..] else {
            return mismatch(span, "write `choose { (res: T) => condition }`");
        };

        let (binders, binders_are_typed) = match &written.unbraced().kind {
            TermKind::Lambda(params, _) => (params.len(), params.iter().all(|param| param.ty.is_some())),
            _ => (1, false),
        };
        let types = self.type_arguments(binders, application)?;
        if let Some(expected) = application.expected_result().filter(|_| !binders_are_typed) {
            self.vars.expect(&self.symbols, &Ty::tuple(types.clone()), &expected);
        }

        let function = self.check(written, &Ty::function(types.clone(), Ty::Boolean), env);
        types.iter().for_each(|ty| self.vars.solve(ty));
        let predicate = Predicate { span: written.span, binders, binders_are_typed };
        let (binders, condition) = self.open_predicate(function)?;

        let ty = Ty::tuple(binders.iter().map(|binder| binder.ty.clone()).collect());
        Ok(Tree::specification(
            Specification::Choose { binders, condition, scope: env.scope, predicate },
            ty,
            span,
        ))
    }

    pub(super) fn hole(
        &mut self,
        suggestions: Vec<Argument<'a>>,
        application: &mut Application<'a>,
    ) -> Checked<Tree> {
        let (span, env) = (application.span, application.env);
        let ty = self.type_arguments(1, application)?.remove(0);
        if let Some(expected) = application.expected_result() {
            self.vars.expect(&self.symbols, &ty, &expected);
        }

        let formals = vec![ty.clone(); suggestions.len()];
        let suggestions = self.positional_arguments(suggestions, &formals, span, env)?;
        self.vars.solve(&ty);
        let suggestions = suggestions.into_iter().map(|tree| self.settled_argument(tree, &ty, env)).collect();
        Ok(Tree::specification(Specification::Hole { suggestions, scope: env.scope }, ty, span))
    }

    /// The contract of an `@extern` function, around a stand-in for the body, which is not read.
    pub(super) fn contract_only(&mut self, body: &'a Term, result: &Ty, env: Env) -> Checked<Tree> {
        if let Some((inner, predicate)) = ensured(body.unbraced()) {
            let inner = self.contract_only(inner, result, env)?;
            return self.ensuring(inner, &predicate.iter().collect::<Vec<_>>(), None, body.span, env);
        }

        let items = if let TermKind::Block(items) = &body.kind { items.as_slice() } else { &[] };
        let is_builtin =
            matches!(self.symbols.term(env.scope, "require"), Some(Binding::Builtin(Builtin::Require)));
        let mut statements = Vec::new();

        for (position, item) in items.iter().enumerate() {
            let Item::Term(term) = item else { continue };
            let Some([condition, ..]) = arguments_of(term, "require").filter(|_| is_builtin) else {
                continue;
            };
            if items[..position].iter().any(|earlier| !matches!(earlier, Item::Term(_))) {
                return unsupported(term.span, "a `require` after a definition in an `@extern` function");
            }
            let condition = self.check(condition, &Ty::Boolean, env);
            statements.push(Statement::Effect(Tree::specification(
                Specification::Require(condition),
                Ty::Unit,
                term.span,
            )));
        }
        Ok(Tree::block(
            statements,
            Tree::op(Op::Fail(Check::Unreachable), Vec::new(), result.clone(), Span::default()),
            body.span,
        ))
    }
}

/// The receiver and the arguments of `ensuring`.
fn ensured(term: &Term) -> Option<(&Term, &[Term])> {
    let TermKind::Apply(callee, args) = &term.kind else { return None };
    match &callee.kind {
        TermKind::Select(receiver, name) if &*name.name == "ensuring" => Some((receiver, &args.terms)),
        _ => None,
    }
}

/// The receiver and the argument of `operator`.
fn operands<'a>(term: &'a Term, operator: &str) -> Option<(&'a Term, &'a Term)> {
    let TermKind::Apply(callee, args) = &term.kind else { return None };
    match (&callee.kind, args.terms.as_slice()) {
        (TermKind::Select(receiver, name), [arg]) if &*name.name == operator => Some((receiver, arg)),
        _ => None,
    }
}
