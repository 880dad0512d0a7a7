//! Matches and patterns.

use margay_ir::{Case, ClassKind, Expr, Kind, Op, Pattern, Shape, Span, Type};
use margay_typer::{self as typed, Tree};

use super::Translator;
use crate::{CaseSpans, node};

impl Translator<'_> {
    /// A match, with the body of each case as `body` translates it.
    pub(super) fn matching(
        &mut self,
        scrutinee: &Tree,
        cases: &[typed::Case],
        ty: Type,
        span: Span,
        body: impl FnMut(&mut Self, &Tree) -> Expr,
    ) -> Expr {
        self.map.cases.insert(
            span,
            cases.iter().map(|case| CaseSpans { pattern: case.pattern.span, whole: case.span }).collect(),
        );

        let (scrutinee, cases) = (self.expr(scrutinee), self.cases(cases, body));
        let scrutinee = self.with_objects_built(cases.iter().map(|case| &case.pattern), scrutinee);
        Expr::spanned(Kind::Match(scrutinee, cases), ty, span)
    }

    pub(super) fn cases(
        &mut self,
        cases: &[typed::Case],
        mut body: impl FnMut(&mut Self, &Tree) -> Expr,
    ) -> Vec<Case> {
        let case = |case: &typed::Case| Case {
            pattern: self.pattern(&case.pattern),
            guard: case.guard.as_ref().map(|guard| self.expr(guard)),
            body: body(self, &case.body),
        };
        cases.iter().map(case).collect()
    }

    pub(super) fn pattern(&self, pattern: &typed::Pattern) -> Pattern {
        let shape = match &pattern.shape {
            typed::Shape::Any => Shape::Any,
            typed::Shape::Literal(literal) => Shape::Literal(literal.clone()),
            typed::Shape::Constructor(class) => Shape::Constructor(*class),
            typed::Shape::Instance(class) => Shape::Instance(*class),
            typed::Shape::Tuple => Shape::Tuple,
            typed::Shape::Extractor(unapply, types) => Shape::Extractor(*unapply, self.types(types)),
            typed::Shape::Alternatives => Shape::Alternatives,
        };
        let parts = pattern.parts.iter().map(|part| self.pattern(part)).collect();
        Pattern {
            binder: pattern.binder.as_ref().map(|binder| self.var(binder)),
            ..Pattern::new(shape, parts, self.ty(&pattern.ty))
        }
    }

    /// A pattern that names a case object builds it, and so checks its invariant. That is done before `scrutinee`.
    pub(super) fn with_objects_built<'p>(
        &mut self,
        patterns: impl IntoIterator<Item = &'p Pattern>,
        scrutinee: Expr,
    ) -> Expr {
        let (mut pending, mut built) = (Vec::from_iter(patterns), Vec::new());

        while let Some(pattern) = pending.pop() {
            pending.extend(&pattern.parts);
            if let Shape::Constructor(class) = pattern.shape
                && self.program[class].kind == ClassKind::Object
                && !self.program.invariants(class).is_empty()
            {
                let object = node(Op::New(class), Vec::new(), pattern.ty.at_class(class), scrutinee.span());
                built.push((self.unnamed(object.ty().clone()), object));
            }
        }
        if built.is_empty() { scrutinee } else { Expr::lets(built, scrutinee.clone()).at(scrutinee.span()) }
    }
}
