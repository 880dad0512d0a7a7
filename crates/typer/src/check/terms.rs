//! Expressions other than calls, blocks and lambdas.

use margay_ir::{Literal, Span};
use margay_parser::ast::{self, Constant, Term, TermKind, TypeTree};

use crate::fault::{Checked, Fault, error, instead, mismatch, unsupported, unsure};
use crate::limits::{DEEPEST_INFERENCE, LARGEST_TYPE};
use crate::names::Scope;
use crate::typer::{Env, Typer};
use crate::{Case, Tree, TreeKind, Ty};

/// The literal and its type. An `Int` becomes a `Short`, a `Byte` or a `Char` where that is expected, if it fits.
pub(super) fn literal(constant: &Constant, expected: Option<&Ty>, span: Span) -> Checked<(Literal, Ty)> {
    Ok(match constant {
        Constant::Boolean(value) => (Literal::Boolean(*value), Ty::Boolean),
        Constant::Int(value) => {
            let ty = match expected {
                Some(Ty::Short) if i16::try_from(*value).is_ok() => Ty::Short,
                Some(Ty::Byte) if i8::try_from(*value).is_ok() => Ty::Byte,
                Some(Ty::Char) if u16::try_from(*value).is_ok() => Ty::Char,
                _ => Ty::Int,
            };
            (Literal::Number((*value).into()), ty)
        }
        Constant::Char(unit) => (Literal::Number((*unit).into()), Ty::Char),
        Constant::String(units) => (Literal::String(units.clone()), Ty::String),
        Constant::Unit => (Literal::Unit, Ty::Unit),
        Constant::Long(value) => (Literal::Number((*value).into()), Ty::Long),
        Constant::Double(value) => (Literal::Double(value.to_bits()), Ty::Double),
        Constant::Float(_) => return instead(span, "a `Float`", "use `Double`"),
        Constant::Symbol(_) => return unsupported(span, "a symbol"),
        Constant::Null => return instead(span, "`null`", "use `Option`"),
    })
}

impl<'a> Typer<'a> {
    /// Checks that `term` has the `expected` type, converting it where Scala would.
    pub(crate) fn check(&mut self, term: &'a Term, expected: &Ty, env: Env) -> Tree {
        let tree = self.infer(term, Some(expected), env);
        self.adapt(tree, expected, env)
    }

    /// Finds the type of `term`. There is an `expected` type only where the compiler has one.
    pub(crate) fn infer(&mut self, term: &'a Term, expected: Option<&Ty>, env: Env) -> Tree {
        self.checked_terms.insert(std::ptr::from_ref(term).addr());

        self.depth += 1;
        let outcome = match self.depth > DEEPEST_INFERENCE {
            true => error(
                term.span,
                "this depends on too long a chain of inferred result types; write some of them down",
            ),
            false if self.input.cancel.is_cancelled() => Err(Fault::Reported),
            false => self.infer_kind(term, expected, env),
        };
        self.depth -= 1;

        let outcome = outcome.and_then(|tree| match self.vars.exceeds(&tree.ty, &mut { LARGEST_TYPE }) {
            true => error(term.span, format!("the type of this is beyond the limit of {LARGEST_TYPE} parts")),
            false => Ok(tree),
        });
        let tree = self.recover(outcome, term.span, env);
        self.note_use(&tree.ty);
        tree
    }

    fn infer_kind(&mut self, term: &'a Term, expected: Option<&Ty>, env: Env) -> Checked<Tree> {
        let span = term.span;

        match &term.kind {
            TermKind::Constant(constant) => {
                let wanted = expected.and_then(|expected| self.vars.expected_head(expected));
                let (literal, ty) = literal(constant, wanted.as_ref(), span)?;
                self.character_literals.extend(matches!(constant, Constant::Char(_)).then_some(span));
                Ok(Tree::new(TreeKind::Literal(literal), ty, span))
            }
            TermKind::Tuple(parts) => Ok(self.tuple(&parts.iter().collect::<Vec<_>>(), expected, span, env)),
            TermKind::If(condition, then, otherwise) => {
                self.conditional(condition, then, otherwise.as_deref(), expected, span, env)
            }
            TermKind::Match(scrutinee, cases) => {
                let scrutinee = self.infer(scrutinee, None, env);
                self.matching(scrutinee, cases, expected, span, env)
            }
            TermKind::Cases(cases) => self.cases_as_lambda(cases, expected, span, env),
            TermKind::Block(items) => Ok(self.block(items, expected, span, env)),
            TermKind::Lambda(params, body) => self.lambda(params, body, expected, span, env),
            TermKind::Ascribe(value, tree) => Ok(self.ascription(value, tree, span, env)),
            TermKind::Annotated(value, _) => Ok(self.infer(value, expected, env)),
            TermKind::Name(_)
            | TermKind::This(_)
            | TermKind::Select(..)
            | TermKind::Apply(..)
            | TermKind::TypeApply(..)
            | TermKind::MethodValue(_) => Ok(self.application(term, expected, env)),
            TermKind::New(template)
                if let Some(instance) = self.new_instance(template, expected, span, env) =>
            {
                instance
            }
            TermKind::Interpolated(prefix, parts, args) => self.interpolated(prefix, parts, args, span, env),
            TermKind::For { enumerators, body, yields } => {
                self.comprehension(enumerators, body, *yields, expected, span, env)
            }
            TermKind::Assign(place, value) => self.assignment(place, value, span, env),
            TermKind::While(condition, body) => Ok(self.while_loop(condition, body, span, env)),
            TermKind::DoWhile(body, condition) => Ok(self.do_while(body, condition, span, env)),
            TermKind::Return(value) => self.returning(value.as_deref(), expected, span, env),
            TermKind::Throw(thrown) => self.throw(thrown, expected, span, env),
            TermKind::Try { body, handler: Some(handler), finalizer: None } => {
                self.attempt(body, handler, expected, span, env)
            }
            // Its function has the message as an obstacle, unless the error is in code that is not read.
            TermKind::Error
                if self.symbols.enclosing(env.function).any(|id| !self.symbols[id].obstacles.is_empty()) =>
            {
                Err(Fault::Reported)
            }
            TermKind::Error => unsure(span, "this has a syntax error"),
            _ => Ok(self.survey(term, env)),
        }
    }

    /// A statement, whose value is dropped. Its branches need no common type.
    pub(super) fn effect(&mut self, term: &'a Term, env: Env) -> Tree {
        match term.unbraced().kind {
            TermKind::If(..) | TermKind::Match(..) | TermKind::Block(_) => {
                self.infer(term, Some(&Ty::Unit), env)
            }
            _ => self.infer(term, None, env),
        }
    }

    pub(super) fn tuple(&mut self, parts: &[&'a Term], expected: Option<&Ty>, span: Span, env: Env) -> Tree {
        let wanted = match expected.and_then(|expected| self.vars.expected_head(expected)) {
            Some(Ty::Tuple(wanted)) if wanted.len() == parts.len() => wanted,
            Some(Ty::Unknown) => vec![Ty::Unknown; parts.len()].into(),
            _ => [].into(),
        };

        let trees: Vec<Tree> =
            parts.iter().enumerate().map(|(index, part)| self.branch(part, wanted.get(index), env)).collect();
        let ty = Ty::Tuple(trees.iter().map(|tree| tree.ty.clone()).collect());
        Tree::new(TreeKind::Tuple(trees), ty, span)
    }

    /// A part of a term whose `expected` type is passed on. A number is converted here, and not as a whole.
    pub(super) fn branch(&mut self, term: &'a Term, expected: Option<&Ty>, env: Env) -> Tree {
        let tree = self.infer(term, expected, env);
        match expected {
            Some(expected) if !self.vars.is_open(expected) || self.is_converted(&tree, expected) => {
                self.adapt(tree, expected, env)
            }
            _ => tree,
        }
    }

    fn conditional(
        &mut self,
        condition: &'a Term,
        then: &'a Term,
        otherwise: Option<&'a Term>,
        expected: Option<&Ty>,
        span: Span,
        env: Env,
    ) -> Checked<Tree> {
        let condition = self.check(condition, &Ty::Boolean, env);
        let branches = match otherwise {
            Some(otherwise) => vec![self.branch(then, expected, env), self.branch(otherwise, expected, env)],
            None if expected
                .is_some_and(|expected| matches!(self.vars.head(expected), Ty::Unit | Ty::Unknown)) =>
            {
                vec![self.check(then, &Ty::Unit, env), Tree::unit(Span::default())]
            }
            // Scala 2 keeps the value of the branch, and Scala 3 drops it.
            None if self.symbols.is_scala_3(env.scope) => {
                vec![self.check(then, &Ty::Unit, env), Tree::unit(Span::default())]
            }
            None => {
                let then = self.infer(then, None, env);
                if !self.conforms(&then.ty, &Ty::Unit) {
                    return unsupported(span, "an `if` with a value and no `else`");
                }
                vec![then, Tree::unit(Span::default())]
            }
        };

        let (mut branches, ty) = self.join_branches(branches, expected)?;
        let (otherwise, then) = branches.pop().zip(branches.pop()).ok_or(Fault::Reported)?;
        Ok(Tree::new(TreeKind::If(condition.into(), then.into(), otherwise.into()), ty, span))
    }

    /// The branches, with their numbers widened to their common type, and that type.
    pub(super) fn join_branches(
        &mut self,
        branches: Vec<Tree>,
        expected: Option<&Ty>,
    ) -> Checked<(Vec<Tree>, Ty)> {
        let unrelated = |span: Span| unsupported(span, "a branch of another type than the one before");

        let mut common = branches.first().map_or(Ty::Unit, |first| first.ty.clone());
        for branch in branches.iter().skip(1) {
            common = match (self.vars.join(&self.symbols, &common, &branch.ty), expected) {
                (Some(joined), _) => joined,
                (None, Some(expected)) if !self.vars.is_open(expected) => expected.clone(),
                (None, _) => return unrelated(branch.span),
            };
        }

        let mut widened = Vec::new();
        for branch in branches {
            let span = branch.span;
            match self.widened(branch, &common) {
                Some(branch) => widened.push(branch),
                None => return unrelated(span),
            }
        }
        Ok((widened, common))
    }

    /// The patterns and guards of `cases`, each with its body as `body` checks it.
    pub(super) fn cases(
        &mut self,
        cases: &'a [ast::Case],
        scrutinee: &Ty,
        env: Env,
        mut body: impl FnMut(&mut Self, &'a Term, Env) -> Tree,
    ) -> Vec<Case> {
        let check_case = |case: &'a ast::Case| {
            let (pattern, binders) = self.whole_pattern(&case.pattern, scrutinee, env);
            let tests = std::mem::take(&mut self.pattern_tests);
            let env = env.within(self.symbols.push(Scope::Locals(binders), env.scope));

            let guard = case.guard.as_ref().map(|guard| self.check(guard, &Ty::Boolean, env));
            let both = |first: Tree, second: Tree| {
                Tree::op(margay_ir::Op::And, vec![first, second], Ty::Boolean, Span::default())
            };
            let guard = tests.into_iter().chain(guard).reduce(both);
            Case {
                pattern,
                guard,
                body: body(self, &case.body, env),
                span: Span { end: case.end, ..case.pattern.span },
            }
        };
        cases.iter().map(check_case).collect()
    }

    pub(super) fn matching(
        &mut self,
        scrutinee: Tree,
        cases: &'a [ast::Case],
        expected: Option<&Ty>,
        span: Span,
        env: Env,
    ) -> Checked<Tree> {
        let mut cases =
            self.cases(cases, &scrutinee.ty, env, |typer, body, env| typer.branch(body, expected, env));
        if cases.is_empty() {
            return mismatch(span, "a `match` needs at least one case");
        }

        let bodies =
            cases.iter_mut().map(|case| std::mem::replace(&mut case.body, Tree::unknown(span))).collect();
        let (bodies, ty) = self.join_branches(bodies, expected)?;
        cases.iter_mut().zip(bodies).for_each(|(case, body)| case.body = body);
        Ok(Tree::new(TreeKind::Match(scrutinee.into(), cases), ty, span))
    }

    fn ascription(&mut self, value: &'a Term, written: &TypeTree, span: Span, env: Env) -> Tree {
        let ty = self.written_type(written, env);
        let value = self.check(value, &ty, env);

        // The type of `??? : T` goes with the hole.
        let is_bare_hole = value.is_hole() && value.span.start == span.start;
        if is_bare_hole {
            Tree { ty, span, ..value }
        } else {
            Tree::new(TreeKind::Ascribed(value.into()), ty, span)
        }
    }
}
