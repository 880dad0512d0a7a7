//! Assignments, loops and `return`. Lowering turns them into functions, or refuses what is shared.

use margay_ir::{Effect, Literal, Op, Span};
use margay_parser::ast::{ArgumentStyle, DefKind, Ident, Item, Term, TermKind};

use super::applications::Application;
use crate::fault::{Checked, Fault, instead, mismatch, unsupported};
use crate::typer::{Env, Typer};
use crate::{Operation, Sequence, Statement, Tree, TreeKind, Ty, syntax};

/// The `+` of `+=`.
pub(crate) fn assigned_operator(name: &str) -> Option<&str> {
    let is_symbolic =
        !name.starts_with(|first: char| first.is_alphanumeric() || matches!(first, '_' | '$' | '='));
    name.strip_suffix('=').filter(|operator| is_symbolic && !matches!(*operator, "" | "<" | ">" | "!"))
}

fn effect(effect: Effect, operands: Vec<Tree>, span: Span) -> Tree {
    Tree::op(Op::Effect(effect), operands, Ty::Unit, span)
}

fn truth() -> Tree {
    Tree::new(TreeKind::Literal(Literal::Boolean(true)), Ty::Boolean, Span::default())
}

/// `place` with a name for each argument in it, so that it can be evaluated twice. `definitions` gets their values.
fn with_named_arguments(place: &Term, definitions: &mut Vec<Item>) -> Term {
    match &place.kind {
        TermKind::Apply(callee, args) => {
            let callee = with_named_arguments(callee, definitions);
            let named = |arg: &Term| {
                if matches!(arg.kind, TermKind::Constant(_) | TermKind::Name(_)) {
                    return arg.clone();
                }
                let name = syntax::ident(&format!("<argument {}>", arg.span.start), Span::default());
                definitions.push(Item::Def(
                    syntax::definition(DefKind::Val, name.clone(), None, Some(arg.clone())).into(),
                ));
                syntax::name(&name.name, Span::default())
            };
            syntax::apply(callee, args.terms.iter().map(named).collect(), place.span)
        }
        TermKind::Select(owner, name) => Term {
            kind: TermKind::Select(with_named_arguments(owner, definitions).into(), name.clone()),
            span: place.span,
        },
        _ => place.clone(),
    }
}

fn is_path(term: &Term) -> bool {
    match &term.kind {
        TermKind::Select(inner, _) | TermKind::Apply(inner, _) => is_path(inner),
        kind => matches!(kind, TermKind::Name(_) | TermKind::This(_)),
    }
}

impl<'a> Typer<'a> {
    pub(super) fn assignment(
        &mut self,
        place: &'a Term,
        value: &'a Term,
        span: Span,
        env: Env,
    ) -> Checked<Tree> {
        let target = match &place.kind {
            TermKind::Apply(owner, args) => {
                let owner = self.infer(owner, None, env);
                let mut application = Application::new([args], None, place.span, env);
                if self.sequence_kind(&owner.ty) != Some(Sequence::Array) {
                    application.span = span;
                    application.lists[0].0.push(super::arguments::Argument::new(value));
                    return self.member(owner, &syntax::ident("update", span), &mut application);
                }

                self.require_standard("updated", span)?;
                self.member(owner, &syntax::ident("apply", place.span), &mut application)?
            }
            _ => self.infer(place, None, env),
        };

        match &target.kind {
            TreeKind::Unknown => return Err(Fault::Reported),
            TreeKind::Local(local) if self.variables.contains(&local.id) => {}
            TreeKind::Operation(Operation::Plain(Op::Field(class, index)), _)
                if self.symbols[*class].fields[*index].is_mutable => {}
            TreeKind::Call(_) if matches!(place.kind, TermKind::Apply(..)) => {}
            TreeKind::Local(local) => {
                return mismatch(place.span, format!("`{}` is no `var`, and cannot be assigned", local.name));
            }
            _ => return unsupported(place.span, "assigning to this"),
        }
        let value = self.check(value, &target.ty, env.doubting(!self.vars.is_certain(&target.ty)));
        Ok(effect(Effect::Assign, vec![target, value], span))
    }

    /// `place += value`, as `place = place + value`; `None` unless that is what it means.
    pub(super) fn operator_assignment(
        &mut self,
        place: &'a Term,
        name: &Ident,
        application: &mut Application<'a>,
    ) -> Option<Checked<Tree>> {
        let (span, env, operator) = (application.span, application.env, assigned_operator(&name.name)?);
        (is_path(place) && application.lists.len() == 1).then_some(())?;

        // It is a call if the receiver has such a member, or may be given one.
        let ty = self.infer(place, None, env).ty;
        let class = self.vars.head(&ty).class().filter(|&class| self.symbols.sequence_of(class).is_none());
        let is_buffer =
            class.is_some_and(|class| self.symbols.is_standard(class) && self.symbols.is_mutable(class));
        let is_defined = self.symbols.member_names.contains(&name.name)
            || self.declarations.extension_names.contains(&name.name);
        if is_buffer
            || self.vars.is_unknown(&ty)
            || class.is_some_and(|class| self.symbols.member(class, &name.name).is_some())
        {
            return None;
        }
        if is_defined
            && (class.is_some_and(|class| !self.symbols[class].is_bundled)
                || self.may_be_users_member(&Tree::new(TreeKind::Unknown, ty, span), name, env))
        {
            return None;
        }

        let (args, style) = application.lists.pop_front()?;
        let mut items = Vec::new();
        let place = with_named_arguments(place, &mut items);
        let terms = args.iter().map(|arg| arg.term.clone()).collect();
        let style = if style == ArgumentStyle::Using { ArgumentStyle::Plain } else { style };

        let nowhere = Span::default();
        let value = TermKind::Apply(
            syntax::select(place.clone(), operator, name.span).into(),
            margay_parser::ast::Arguments { terms, style },
        );
        let assignment =
            Term { kind: TermKind::Assign(place.into(), Term { kind: value, span }.into()), span };
        items.push(Item::Term(assignment));
        Some(Ok(self.infer(self.kept(Term { kind: TermKind::Block(items), span: nowhere }), None, env)))
    }

    pub(super) fn while_loop(&mut self, condition: &'a Term, body: &'a Term, span: Span, env: Env) -> Tree {
        effect(
            Effect::While,
            vec![self.check(condition, &Ty::Boolean, env), self.check(body, &Ty::Unit, env), truth()],
            span,
        )
    }

    pub(super) fn do_while(&mut self, body: &'a Term, condition: &'a Term, span: Span, env: Env) -> Tree {
        let round = Tree::block(
            vec![Statement::Effect(self.check(body, &Ty::Unit, env))],
            self.check(condition, &Ty::Boolean, env),
            span,
        );
        effect(Effect::While, vec![round, Tree::unit(Span::default()), truth()], span)
    }

    /// `(while ..).invariant(condition)`.
    pub(super) fn loop_invariant(
        &mut self,
        mut receiver: Tree,
        application: &mut Application<'a>,
    ) -> Checked<Tree> {
        let TreeKind::Operation(Operation::Plain(Op::Effect(Effect::While)), operands) = &mut receiver.kind
        else {
            return unsupported(application.span, "`invariant` on what is no `while` loop");
        };
        let earlier = operands.pop().ok_or(Fault::Reported)?;
        let stated = self.operand(&Ty::Boolean, application)?;

        let is_first = matches!(earlier.kind, TreeKind::Literal(_));
        operands.push(if is_first {
            stated
        } else {
            Tree::op(Op::And, vec![earlier, stated], Ty::Boolean, Span::default())
        });
        Ok(receiver)
    }

    pub(super) fn returning(
        &mut self,
        value: Option<&'a Term>,
        expected: Option<&Ty>,
        span: Span,
        env: Env,
    ) -> Checked<Tree> {
        if !self.text(env.function).def().is_some_and(|def| def.kind == DefKind::Def && def.result.is_some())
        {
            return instead(span, "`return` here", "use it in a `def` that has a result type");
        }

        let result = self.symbols[env.function].signature.result.clone();
        let value = match value {
            Some(value) => self.check(value, &result, env),
            None => self.adapt(Tree::unit(Span::default()), &result, env),
        };
        Ok(Tree::op(Op::Effect(Effect::Return), vec![value], self.nothing(expected), span))
    }

    /// The type of an expression that never gives a value.
    pub(super) fn nothing(&mut self, expected: Option<&Ty>) -> Ty {
        let ty = self.vars.fresh();
        expected.into_iter().for_each(|expected| self.vars.expect(&self.symbols, &ty, expected));
        self.vars.solve(&ty);
        ty
    }
}
