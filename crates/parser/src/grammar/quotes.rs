//! Quotes and splices.

use margay_ir::Span;

use super::{Parsed, Parser, Quotation};
use crate::ast::{Case, Constant, Dialect, Ident, Term, TermKind, TypeKind};
use crate::lexer::Kind;

impl Parser<'_> {
    fn in_quotation<T>(
        &mut self,
        quotation: Quotation,
        rule: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let outer = std::mem::replace(&mut self.quotation, quotation);
        let result = self.nested(rule);
        self.quotation = outer;
        result
    }

    /// `'{ .. }` or `'[ .. ]`.
    pub(super) fn quote(&mut self, quotation: Quotation) -> Parsed<TermKind> {
        if !self.is_scala_3 {
            return self.expected("an expression");
        }
        self.shows(Dialect::Scala3);
        self.advance();
        if self.kind == Kind::OpenBrace {
            return Ok(TermKind::Quote(Box::new(self.in_quotation(quotation, Self::block)?)));
        }

        self.expect(Kind::OpenBracket, "`{` or `[`")?;
        let start = self.start();
        let mut variables = Vec::new();
        while self.kind == Kind::Type {
            variables.push(self.nested(|parser| parser.alias(parser.start(), Default::default()))?);
            self.skip(Kind::Semicolon);
        }
        let mut ty = self.type_tree()?;
        if !variables.is_empty() {
            ty = self.type_from(start, TypeKind::Existential(Box::new(ty), variables));
        }
        self.expect(Kind::CloseBracket, "`]`")?;
        Ok(TermKind::QuotedType(Box::new(ty)))
    }

    pub(super) fn quoted_name(&mut self) -> TermKind {
        TermKind::Quote(Box::new(self.name_after_sign()))
    }

    /// The `x` of `'x` or `$x`.
    fn name_after_sign(&mut self) -> Term {
        let span = Span { start: self.start() + 1, ..self.span_at(self.position) };
        let kind = match &self.lexed.text[span.range()] {
            "this" => TermKind::This(None),
            "null" => TermKind::Constant(Constant::Null),
            word @ ("true" | "false") => TermKind::Constant(Constant::Boolean(word == "true")),
            name => TermKind::Name(Ident { name: name.into(), span }),
        };
        self.advance();
        Term { kind, span }
    }

    pub(super) fn is_at_splice(&self) -> bool {
        match self.text_at(self.position) {
            "$" => self.is_scala_3 && self.peek() == Kind::OpenBrace,
            name => name.starts_with('$') && matches!(self.quotation, Quotation::Term | Quotation::Pattern),
        }
    }

    pub(super) fn splice(&mut self) -> Parsed<TermKind> {
        let inside = if !self.skip_word("$") {
            self.name_after_sign()
        } else if self.quotation == Quotation::Pattern {
            self.in_quotation(Quotation::Splice, Self::spliced_pattern)?
        } else {
            self.in_quotation(Quotation::Splice, Self::block)?
        };
        Ok(TermKind::Splice(Box::new(inside)))
    }

    /// In a quoted pattern, `${ p }` holds a pattern. It is kept as `{ case p => }`.
    fn spliced_pattern(&mut self) -> Parsed<Term> {
        let start = self.start();
        let case = self.in_block(|parser| {
            let pattern = parser.pattern()?;
            let body = parser.term_from(parser.last_end, TermKind::Block(Vec::new()));
            Ok(Case { pattern, guard: None, body, end: parser.last_end })
        })?;
        Ok(self.term_from(start, TermKind::Cases(vec![case])))
    }
}
