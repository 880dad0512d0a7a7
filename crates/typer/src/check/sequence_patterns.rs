//! `List(a, b, rest*)`, `Vector(..)` and the like, and `first +: rest`, as the constructors that they stand for.

use margay_ir::{ClassId, FunId, Span};
use margay_parser::ast::{self, PatternKind};

use crate::fault::{Checked, Fault, error, instead, mismatch, unsupported};
use crate::limits::LONGEST_LIST_PATTERN;
use crate::typer::{Env, Typer};
use crate::{Pattern, Sequence, Shape, Ty};

/// The name of what a last `rest*` or `rest @ _*` binds, or `Some(None)` for a plain `_*`.
fn as_rest(pattern: &ast::Pattern) -> Option<Option<&ast::Ident>> {
    match &pattern.kind {
        PatternKind::Rest => Some(None),
        PatternKind::Bind(name, inner) if matches!(inner.kind, PatternKind::Rest) => Some(Some(name)),
        _ => None,
    }
}

impl Typer<'_> {
    /// `apply` is that of the companion which the pattern names.
    pub(super) fn list_pattern(
        &mut self,
        apply: FunId,
        parts: &[ast::Pattern],
        ty: &Ty,
        span: Span,
        env: Env,
    ) -> Checked<Pattern> {
        if parts.len() > LONGEST_LIST_PATTERN {
            return error(
                span,
                format!("this is beyond the limit of {LONGEST_LIST_PATTERN} elements in a pattern"),
            );
        }
        self.require_callable(apply, span)?;
        let named = self.symbols[apply].signature.result.class().ok_or(Fault::Reported)?;
        self.require_instance_of(named, ty, span)?;

        let (cons, nil) = self.symbols.list_constructors(named).ok_or(Fault::Reported)?;
        let types = self.parts_of(ty);
        let (element, ty) = (types.first().cloned().ok_or(Fault::Reported)?, Ty::Class(named, types.into()));

        let (parts, end) = match parts.split_last().and_then(|(last, before)| Some((before, as_rest(last)?)))
        {
            Some((before, name)) => {
                let binder =
                    name.map(|name| self.local(&name.name, self.sequence(Sequence::Seq, element.clone())));
                (before, Pattern { binder, ..Pattern::new(Shape::Any, Vec::new(), ty.clone(), span) })
            }
            None => (parts, Pattern::new(Shape::Constructor(nil), Vec::new(), ty.clone(), span)),
        };
        if end.binder.is_some() && (parts.is_empty() || self.symbols[named].sequence.is_none()) {
            return unsupported(span, "a name for all the elements");
        }

        let prepend = |rest: Pattern, first: Pattern| {
            Pattern::new(Shape::Constructor(cons), vec![first, rest], ty.clone(), span)
        };
        Ok(self.patterns(parts, &vec![element; parts.len()], env)?.into_iter().rfold(end, prepend))
    }

    /// Which class a sequence has at run time is not known, so its static type must tell.
    fn require_instance_of(&self, class: ClassId, ty: &Ty, span: Span) -> Checked<()> {
        match self
            .vars
            .head(ty)
            .class()
            .filter(|&own| self.symbols.sequence_of(own).is_some() && self.symbols[class].sequence.is_some())
        {
            Some(own) if self.symbols.is_subclass(own, class) => Ok(()),
            Some(_) => instead(
                span,
                &format!("a pattern for a `{}`, on another sequence,", self.symbols[class].name),
                "write `Seq(..)`",
            ),
            None => self.require_related(class, ty, span),
        }
    }

    pub(super) fn first_and_rest(
        &mut self,
        parts: &[ast::Pattern],
        ty: &Ty,
        span: Span,
        env: Env,
    ) -> Checked<Pattern> {
        if parts.len() != 2 {
            return mismatch(span, "write `first +: rest`");
        }
        let Some(kind) = self.sequence_kind(ty).filter(|kind| kind.is_seq()) else {
            return unsupported(span, &format!("`+:` as a pattern for `{}`", self.show(ty)));
        };

        let list = self.symbols.sequence_class(Sequence::List).ok_or(Fault::Reported)?;
        let (cons, _) = self.symbols.list_constructors(list).ok_or(Fault::Reported)?;
        let element = self.parts_of(ty).pop().ok_or(Fault::Reported)?;
        let rest = self.sequence(kind.of_results(), element.clone());
        Ok(Pattern::new(
            Shape::Constructor(cons),
            self.patterns(parts, &[element, rest], env)?,
            ty.clone(),
            span,
        ))
    }
}
