//! `throw`, `try` and `Try(..)`. An exception is known by its nearest standard class, and by nothing else.

use margay_ir::{Check, Exception, Op, Span};
use margay_parser::ast::{self, Arguments, Ident, PatternKind, Term, TermKind, TypeTree};

use super::applications::Application;
use crate::fault::{Checked, Fault, instead, mismatch, unsupported};
use crate::limits::DEEPEST_HIERARCHY;
use crate::names::Scope;
use crate::typer::{Env, Typer};
use crate::{Binding, ScopeId, Statement, Tree, TreeKind, Ty, TypeBinding, syntax};

/// Standard classes that no handler tells from another, each with that one.
const SUBCLASSES: [(&str, Exception); 7] = [
    ("ArrayIndexOutOfBoundsException", Exception::IndexOutOfBounds),
    ("StringIndexOutOfBoundsException", Exception::IndexOutOfBounds),
    ("NullPointerException", Exception::Runtime),
    ("AssertionError", Exception::Fatal),
    ("NotImplementedError", Exception::Fatal),
    ("InterruptedException", Exception::Fatal),
    ("Error", Exception::Fatal),
];

/// The simple name of what is at `path`, if that is in a package of the standard exceptions.
fn standard_name(path: &str) -> Option<&str> {
    path.rsplit_once('.')
        .filter(|(package, _)| matches!(*package, "scala" | "java.lang" | "java.util"))
        .map(|(_, name)| name)
}

impl<'a> Typer<'a> {
    pub(super) fn exception_of_type(&self, tree: &TypeTree, scope: ScopeId) -> Option<Exception> {
        let (mut tree, mut scope) = (tree, scope);
        for _ in 0..DEEPEST_HIERARCHY {
            if let Some(path) = self.unmodelled_path(tree, scope) {
                let name = standard_name(&path)?;
                return Exception::named(name)
                    .or(SUBCLASSES.iter().find(|(own, _)| *own == name).map(|&(_, class)| class));
            }

            let class = self.class_named_by(tree, scope).ok()?;
            if self.symbols.standard_class("java.lang.Throwable") == Some(class) {
                return Some(Exception::Fatal);
            }
            let text = self.class_text(class);
            (tree, scope) = (&text.template.parents.first()?.ty, text.scope);
        }
        None
    }

    /// The class and the arguments, if `term` is `new C(..)` or `C(..)` for an exception.
    pub(crate) fn thrown_class<'t>(
        &self,
        term: &'t Term,
        scope: ScopeId,
    ) -> Option<(Exception, &'t [Arguments])> {
        match &term.unbraced().kind {
            TermKind::New(template)
                if !template.has_body
                    && let [parent] = template.parents.as_slice() =>
            {
                Some((self.exception_of_type(&parent.ty, scope)?, &parent.arguments))
            }
            TermKind::Apply(callee, args) if let TermKind::Name(name) = &callee.kind => {
                let is_constructor = match self.symbols.term(scope, &name.name) {
                    Some(Binding::Module(module)) => !self.symbols.is_object(module),
                    other => matches!(other, None | Some(Binding::Unmodelled(_))),
                };
                let class =
                    self.exception_of_type(&syntax::named_type(&name.name, Vec::new(), name.span), scope)?;
                is_constructor.then_some((class, std::slice::from_ref(args)))
            }
            _ => None,
        }
    }

    /// Unless it is caught, a `throw` is a failure whatever its arguments do. So they may then be any Scala.
    pub(super) fn throw(
        &mut self,
        thrown: &'a Term,
        expected: Option<&Ty>,
        span: Span,
        env: Env,
    ) -> Checked<Tree> {
        let (class, lists) = self.thrown_class(thrown, env.scope).unwrap_or((Exception::Fatal, &[]));
        let mut args: Vec<&Term> = lists.iter().flat_map(|list| &list.terms).collect();

        if self.open_tries == 0 {
            args.drain(..).for_each(|arg| self.skip_message(arg, env));
        }

        let evaluated = args.into_iter().map(|arg| Statement::Effect(self.infer(arg, None, env))).collect();

        Ok(Tree::block(
            evaluated,
            Tree::op(Op::Fail(Check::Thrown(class)), Vec::new(), self.nothing(expected), span),
            span,
        ))
    }

    /// Notes a message that is left unread, unless it only joins literals and variables.
    pub(super) fn skip_message(&mut self, message: &Term, env: Env) {
        let may_throw = syntax::has_term(ast::Node::Term(message), |inner| match &inner.kind {
            TermKind::Name(name) => {
                !matches!(self.symbols.term(env.scope, &name.name), Some(Binding::Local(_)))
            }
            TermKind::Apply(callee, _) => !matches!(callee.kind, TermKind::Select(..)),
            TermKind::Select(_, name) => &*name.name != "+",
            other => !matches!(other, TermKind::Constant(_) | TermKind::Interpolated(..)),
        });

        self.symbols[env.function].has_unread_message |= may_throw;
    }

    /// An exception that is passed on as a value.
    pub(super) fn exception_value(
        &mut self,
        args: impl IntoIterator<Item = &'a Term>,
        span: Span,
        env: Env,
    ) -> Checked<Tree> {
        let Some(class) = self.symbols.standard_class("java.lang.Throwable") else {
            return unsupported(span, "an exception as a value");
        };
        let evaluated = args.into_iter().map(|arg| Statement::Effect(self.infer(arg, None, env))).collect();
        Ok(Tree::block(
            evaluated,
            Tree::new(TreeKind::New(class, Vec::new()), Ty::Class(class, [].into()).uncertain(), span),
            span,
        ))
    }

    pub(super) fn attempt(
        &mut self,
        body: &'a Term,
        handler: &'a Term,
        expected: Option<&Ty>,
        span: Span,
        env: Env,
    ) -> Checked<Tree> {
        let TermKind::Cases(cases) = &handler.unbraced().kind else {
            return unsupported(handler.span, "a handler that is no list of cases");
        };
        self.open_tries += 1;
        let mut branches = vec![self.branch(body, expected, env)];
        self.open_tries -= 1;

        let mut classes = Vec::new();
        for case in cases {
            if let Some(guard) = &case.guard {
                return instead(guard.span, "a guard in a `catch`", "move the test into the handler");
            }
            let caught = self.caught_classes(&case.pattern, env)?;
            let handled = self.handler(case, expected, env)?;
            branches.extend(caught.iter().map(|_| handled.clone()));
            classes.extend(caught);
        }

        let (branches, ty) = self.join_branches(branches, expected)?;
        Ok(Tree::op(Op::Try(classes.into()), branches, ty, span))
    }

    fn handler(&mut self, case: &'a ast::Case, expected: Option<&Ty>, env: Env) -> Checked<Tree> {
        let Some(&name) = case.pattern.binders().first() else {
            return Ok(self.branch(&case.body, expected, env));
        };
        let exception = self.exception_value([], Span::default(), env)?;
        let local = self.local(&name.name, exception.ty.clone());

        let env = env.within(self.symbols.push(Scope::Locals(vec![local.clone()]), env.scope));
        Ok(Tree::block(
            vec![Statement::Val(local, exception)],
            self.branch(&case.body, expected, env),
            case.body.span,
        ))
    }

    fn caught_classes(&self, pattern: &ast::Pattern, env: Env) -> Checked<Vec<Exception>> {
        let is_non_fatal = |path: &[Ident]| matches!(self.term_at(path, env.scope), Ok(Binding::Unmodelled(own)) if &*own == "scala.util.control.NonFatal");
        let exact_class = |tree: &TypeTree| match &tree.kind {
            ast::TypeKind::Named(path, _) => match self.type_at(path, tree.span, env.scope).ok()? {
                TypeBinding::Unmodelled(path) => Exception::named(standard_name(&path)?),
                TypeBinding::Class(class) => self
                    .symbols
                    .standard_class("java.lang.Throwable")
                    .filter(|&own| own == class)
                    .map(|_| Exception::Any),
                _ => None,
            },
            _ => None,
        };

        match &pattern.kind {
            PatternKind::Wildcard => Ok(vec![Exception::Any]),
            PatternKind::Bind(_, inner) => self.caught_classes(inner, env),
            PatternKind::Apply(path, _, parts)
                if is_non_fatal(path)
                    && let [inner] = parts.as_slice() =>
            {
                self.caught_classes(inner, env)
            }
            PatternKind::Typed(tree) if let Some(class) = exact_class(tree) => Ok(vec![class]),
            PatternKind::Alternatives(parts) => parts
                .iter()
                .map(|part| self.caught_classes(part, env))
                .collect::<Checked<Vec<_>>>()
                .map(|all| all.concat()),
            _ => instead(
                pattern.span,
                "catching this",
                "catch a common class of the JVM's, such as `IllegalArgumentException`",
            ),
        }
    }

    /// `Try(body)`.
    pub(super) fn try_value(&mut self, application: &mut Application<'a>) -> Checked<Tree> {
        let (span, env) = (application.span, application.env);
        let class = self.symbols.standard_class("scala.util.Try").ok_or(Fault::Reported)?;
        let &[success, failure] = self.symbols[class].constructors.as_slice() else {
            return Err(Fault::Reported);
        };

        let value = self.type_arguments(1, application)?.remove(0);
        let ty = Ty::Class(class, [value.clone()].into());
        let [body] = application.terms()?[..] else { return mismatch(span, "`Try` takes one argument") };
        application
            .expected_result()
            .iter()
            .for_each(|expected| self.vars.expect(&self.symbols, &ty, expected));

        self.open_tries += 1;
        let body = self.check(body, &value, env);
        self.open_tries -= 1;
        self.vars.solve(&value);

        let instance =
            |class, field: Tree| Tree::new(TreeKind::New(class, vec![field]), ty.clone(), Span::default());
        let branches = vec![
            instance(success, self.settled_argument(body, &value, env)),
            instance(failure, self.exception_value([], Span::default(), env)?),
        ];
        Ok(Tree::op(Op::Try([Exception::Any].into()), branches, ty, span))
    }
}
