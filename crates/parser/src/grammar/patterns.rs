//! Patterns.

use margay_ir::Span;

use super::operators::{Operand, Operator, Operators};
use super::{Parsed, Parser, Quotation};
use crate::ast::{Constant, Ident, Pattern, PatternKind};
use crate::lexer::Kind;
use crate::names::{has_disputed_case, is_name_start};

impl Parser<'_> {
    fn pattern_from(&self, start: u32, kind: PatternKind) -> Pattern {
        Pattern { kind, span: self.span_from(start) }
    }

    pub(super) fn pattern(&mut self) -> Parsed<Pattern> {
        let (first, start) = (self.position, self.start());
        let pattern = self.nested(Self::typed_pattern)?;
        if !self.is_word("|") {
            return Ok(pattern);
        }

        let mut alternatives = vec![pattern];
        while self.skip_word("|") {
            alternatives.push(self.nested(Self::typed_pattern)?);
        }
        self.check_count(alternatives.len(), first)?;
        Ok(self.pattern_from(start, PatternKind::Alternatives(alternatives)))
    }

    fn typed_pattern(&mut self) -> Parsed<Pattern> {
        let start = self.start();
        let is_one_token = self.peek() == Kind::Colon;
        let is_backquoted = self.kind == Kind::Backquoted;
        let pattern = self.untyped_pattern()?;
        if !self.skip(Kind::Colon) {
            return Ok(pattern);
        }

        let inner = if self.kind == Kind::Underscore && self.is_word_at(self.position + 1, "*") {
            self.advance();
            self.advance();
            PatternKind::Rest
        } else {
            PatternKind::Typed(self.nested(Self::compound_type)?)
        };
        let span = self.span_from(start);

        let kind = match (pattern.kind, inner) {
            (PatternKind::Wildcard, inner) => inner,
            (PatternKind::Bind(name, _), inner) if is_one_token => bind(name, inner, span),
            (kind, PatternKind::Typed(ty)) => {
                if is_backquoted && is_one_token {
                    // Scala 2 binds such a name, and Scala 3 compares with it.
                    self.doubt(pattern.span);
                }
                PatternKind::Ascribed(Box::new(Pattern { kind, span: pattern.span }), ty)
            }
            _ => return self.fail(span, "expected a variable before `: _*`"),
        };
        Ok(Pattern { kind, span })
    }

    /// Without alternatives or a type, as after `val`.
    pub(super) fn untyped_pattern(&mut self) -> Parsed<Pattern> {
        let start = self.start();
        let first = if self.kind.is_name() && self.peek() == Kind::At {
            self.binder()?
        } else {
            self.infix_pattern()?
        };
        if !self.skip(Kind::At) {
            return Ok(first);
        }

        let inner = self.nested(Self::untyped_pattern)?;
        match first.kind {
            PatternKind::Wildcard => Ok(inner),
            PatternKind::Bind(name, own) if matches!(own.kind, PatternKind::Wildcard) => {
                Ok(self.pattern_from(start, PatternKind::Bind(name, Box::new(inner))))
            }
            _ => self.fail(first.span, "expected a variable before `@`"),
        }
    }

    fn infix_pattern(&mut self) -> Parsed<Pattern> {
        let mut operators = Operators::new(infix_extractor);
        let mut last = self.operand(Self::simple_pattern)?;

        while self.kind.is_name() && !self.is_word("|") {
            let operator = self.operator();
            self.skip_newlines();
            operators.push(self, last, operator)?;
            last = self.operand(Self::simple_pattern)?;
        }
        Ok(operators.finish(self, last)?.tree)
    }

    fn simple_pattern(&mut self) -> Parsed<Pattern> {
        let start = self.start();
        let kind = match self.kind {
            _ if self.is_at_literal() => PatternKind::Constant(self.literal()?),
            Kind::Name | Kind::Backquoted | Kind::This | Kind::Super => self.named_pattern()?,
            Kind::Underscore => {
                self.advance();
                self.wildcard_or_rest()
            }
            Kind::OpenParen => match <[Pattern; 1]>::try_from(self.enclosed_list(Self::argument_pattern)?) {
                Ok([only]) if !matches!(only.kind, PatternKind::Named(..)) => return Ok(only),
                Ok(named) => PatternKind::Tuple(named.into()),
                Err(parts) if parts.is_empty() => PatternKind::Constant(Constant::Unit),
                Err(parts) => PatternKind::Tuple(parts),
            },
            Kind::InterpolationStart => {
                let (prefix, texts, parts) = self.interpolation(Self::interpolated_pattern)?;
                PatternKind::Interpolated(prefix, texts, parts)
            }
            Kind::Given => {
                self.advance();
                PatternKind::Given(self.nested(Self::compound_type)?)
            }
            Kind::Quote => {
                let quote = self.quote(Quotation::Pattern)?;
                PatternKind::Quote(Box::new(self.term_from(start, quote)))
            }
            Kind::Xml => {
                self.advance();
                PatternKind::Xml
            }
            _ => return self.expected("a pattern"),
        };
        Ok(self.pattern_from(start, kind))
    }

    fn wildcard_or_rest(&mut self) -> PatternKind {
        if self.is_at_last_star() && self.skip(Kind::Name) {
            PatternKind::Rest
        } else {
            PatternKind::Wildcard
        }
    }

    /// A variable, a value or an extractor.
    fn named_pattern(&mut self) -> Parsed<PatternKind> {
        let start = self.start();
        let is_alone = self.kind == Kind::Name
            && !matches!(self.peek(), Kind::Dot | Kind::OpenParen | Kind::OpenBracket);
        let first = self.spelling_at(self.position).chars().next().unwrap_or_default();

        if is_alone && (first == '_' || (first.is_lowercase() && is_name_start(first))) {
            let name = self.take_as_ident();
            if has_disputed_case(first) {
                self.doubt(name.span);
            }
            let inner = self.wildcard_or_rest();
            return Ok(bind(name, inner, self.span_from(start)));
        }

        let path = self.path()?;
        let types = if self.kind == Kind::OpenBracket { self.type_arguments()? } else { Vec::new() };
        if self.kind == Kind::OpenParen {
            return Ok(PatternKind::Apply(path, types, self.enclosed_list(Self::argument_pattern)?));
        }
        if types.is_empty() { Ok(PatternKind::Stable(path)) } else { self.expected("`(`") }
    }

    fn argument_pattern(&mut self) -> Parsed<Pattern> {
        if !self.kind.is_name() || self.peek() != Kind::Equals || !self.is_scala_3 {
            return self.pattern();
        }
        let name = self.take_as_ident();
        self.advance_joining();
        let inner = self.pattern()?;
        Ok(self.pattern_from(name.span.start, PatternKind::Named(name, Box::new(inner))))
    }

    fn interpolated_pattern(&mut self) -> Parsed<Pattern> {
        if self.kind == Kind::OpenBrace {
            self.in_block(Self::pattern)
        } else {
            self.nested(Self::simple_pattern)
        }
    }

    /// A name that is a variable whatever its case.
    pub(super) fn binder(&mut self) -> Parsed<Pattern> {
        let name = self.ident()?;
        let span = name.span;
        Ok(Pattern { kind: bind(name, PatternKind::Wildcard, span), span })
    }
}

fn bind(name: Ident, kind: PatternKind, span: Span) -> PatternKind {
    PatternKind::Bind(name, Box::new(Pattern { kind, span }))
}

/// To Scala 2, `a op (b, c)` is `op(a, b, c)`.
fn infix_extractor(
    parser: &mut Parser,
    left: Operand<Pattern>,
    operator: Operator,
    right: Operand<Pattern>,
) -> Pattern {
    let span = Span { end: right.span.end, ..left.span };
    let mut parts = vec![left.tree];
    match right.tree.kind {
        PatternKind::Tuple(rest) if right.is_list && !parser.is_scala_3 => parts.extend(rest),
        _ => parts.push(right.tree),
    }
    Pattern { kind: PatternKind::Apply(vec![operator.name], Vec::new(), parts), span }
}
