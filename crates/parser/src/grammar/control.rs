//! The expressions that start with a keyword, and the cases of a `match`.

use super::layout::Enclosure;
use super::terms::Location;
use super::{Parsed, Parser};
use crate::ast::{Case, Dialect, Pattern, Term, TermKind};
use crate::lexer::Kind;

impl Parser<'_> {
    pub(super) fn is_at_control(&self) -> bool {
        match self.kind {
            Kind::If | Kind::While | Kind::For | Kind::Try | Kind::Throw | Kind::Return => true,
            Kind::Do => !self.is_scala_3,
            _ => self.is_at_inline(),
        }
    }

    fn is_at_inline(&self) -> bool {
        let is_before_match = || {
            self.peek().starts_operand()
                && !self.is_operator_at(self.position + 1)
                && self.is_followed_by(self.position + 1, Kind::Match)
        };
        self.is_scala_3
            && self.is_word("inline")
            && !self.is_last_on_line(self.position)
            && (self.peek() == Kind::If || is_before_match())
    }

    pub(super) fn control(&mut self) -> Parsed<Term> {
        let (start, keyword) = (self.start(), self.kind);
        self.advance();

        let kind = match keyword {
            Kind::If => self.conditional(),
            Kind::While => self.while_loop(),
            Kind::Do => self.do_loop(),
            Kind::For => self.comprehension(),
            Kind::Try => self.attempt(),
            Kind::Throw => self.boxed_expression().map(TermKind::Throw),
            Kind::Return if self.starts_expression() => {
                self.boxed_expression().map(Some).map(TermKind::Return)
            }
            Kind::Return => Ok(TermKind::Return(None)),
            _ if self.kind == Kind::If => self.boxed_expression().map(TermKind::Inline),
            _ => self.operations().map(Box::new).map(TermKind::Inline),
        }?;
        Ok(self.term_from(start, kind))
    }

    fn conditional(&mut self) -> Parsed<TermKind> {
        let (condition, then) = self.condition_and_body(Kind::Then)?;
        let otherwise = if self.skip(Kind::Else) { Some(self.boxed_expression()?) } else { None };
        Ok(TermKind::If(condition, then, otherwise))
    }

    fn while_loop(&mut self) -> Parsed<TermKind> {
        let (condition, body) = self.condition_and_body(Kind::Do)?;
        Ok(TermKind::While(condition, body))
    }

    fn do_loop(&mut self) -> Parsed<TermKind> {
        let body = self.boxed_expression()?;
        if self.kind.is_separator() {
            self.advance();
        }
        self.expect(Kind::While, "`while`")?;
        self.reading.signs.scala_2 = true;
        Ok(TermKind::DoWhile(body, Box::new(self.parenthesized_condition()?)))
    }

    fn parenthesized_condition(&mut self) -> Parsed<Term> {
        if self.kind == Kind::OpenParen { self.nested(Self::parenthesized) } else { self.expected("`(`") }
    }

    /// `(condition) body`, or `condition then body` with this `keyword`.
    fn condition_and_body(&mut self, keyword: Kind) -> Parsed<(Box<Term>, Box<Term>)> {
        let (condition, has_keyword) = self.condition(keyword)?;
        // Older releases open no block here, and so read several lines as one expression.
        let is_disputed = self.is_scala_3 && !has_keyword && self.is_in_parentheses();
        if has_keyword {
            self.expect(keyword, if keyword == Kind::Then { "`then`" } else { "`do`" })?;
            self.shows(Dialect::Braceless);
        } else {
            self.allow_indent();
        }

        self.skip_newlines();
        let start = self.start();
        let is_indented = self.kind == Kind::Indent;
        let body = self.boxed_expression()?;
        if is_disputed && is_indented && matches!(body.kind, TermKind::Block(_)) {
            self.doubt(self.span_from(start));
        }
        Ok((condition, body))
    }

    /// Also says whether `keyword` must follow.
    fn condition(&mut self, keyword: Kind) -> Parsed<(Box<Term>, bool)> {
        if !self.is_scala_3 {
            return Ok((Box::new(self.parenthesized_condition()?), false));
        }
        if self.kind != Kind::OpenParen {
            let condition = match self.kind {
                Kind::Indent | Kind::OpenBrace => self.boxed_expression()?,
                _ => self.in_region(Enclosure::Parentheses, Self::boxed_expression)?,
            };
            self.skip_newlines();
            return Ok((condition, true));
        }

        // The parentheses may be only the start of it, as in `if (a + b) - c > 0 then`.
        let start = self.start();
        let first = self.before_block(Self::parenthesized)?;
        let goes_on = self.kind != keyword
            && !self.kind.is_inferred()
            && (!self.can_start_statement(self.kind) || self.is_followed_by(self.position, keyword));
        if !goes_on {
            return Ok((Box::new(first), self.kind == keyword));
        }

        let whole = self.in_region(Enclosure::Parentheses, |parser| {
            let first = parser.suffixes(start, first, true)?;
            parser.expression_after(parser.operand_from(start, first, false), Location::Elsewhere)
        })?;
        Ok((Box::new(whole), true))
    }

    /// Whether `keyword` comes after `first`, before anything that must belong to another construct.
    fn is_followed_by(&self, first: usize, keyword: Kind) -> bool {
        use Kind::*;

        let stops = |index: usize| {
            let kind = self.kind_at(index);
            kind.starts_definition()
                || kind.continues_statement()
                || matches!(kind, If | While | For | Try | Throw | Return | Semicolon)
                || (keyword == Match && self.is_word_at(index, "inline"))
        };
        let stop = self.siblings(first).find(|&index| stops(index));
        let Some(found) = stop.filter(|&index| self.kind_at(index) == keyword) else { return false };

        // The compiler also stops inside parentheses, and at `new`. On one line, that only makes it fail.
        let next = |&index: &usize| {
            Some(if self.kind_at(index) == OpenBrace { self.after(index) } else { index + 1 })
        };
        keyword == Match
            || self.token_at(found).line == self.token_at(first).line
            || std::iter::successors(Some(first), next)
                .find(|&index| stops(index) || self.kind_at(index) == New)
                == Some(found)
    }

    fn attempt(&mut self) -> Parsed<TermKind> {
        let body = self.boxed_expression()?;
        let handler = if self.skip(Kind::Catch) { Some(Box::new(self.handler()?)) } else { None };
        let finalizer = if self.skip(Kind::Finally) { Some(self.boxed_expression()?) } else { None };
        Ok(TermKind::Try { body, handler, finalizer })
    }

    /// After `catch`, one case needs no braces.
    fn handler(&mut self) -> Parsed<Term> {
        if self.kind != Kind::Case || !self.is_scala_3 {
            return self.expression();
        }
        let start = self.start();
        let (pattern, guard) = self.case_header()?;
        let case = Case { pattern, guard, body: self.expression()?, end: self.last_end };
        Ok(self.term_from(start, TermKind::Cases(vec![case])))
    }

    /// In braces, or indented.
    pub(super) fn cases(&mut self) -> Parsed<Vec<Case>> {
        let first = self.position;
        let cases = self.in_block(|parser| {
            let mut cases = Vec::new();
            while parser.kind == Kind::Case || cases.is_empty() {
                let (pattern, guard) = parser.case_header()?;
                let body = parser.nested(|parser| Ok(parser.unbraced_block()))?;
                cases.push(Case { pattern, guard, body, end: parser.last_end });
            }
            Ok(cases)
        })?;
        self.check_count(cases.len(), first)?;
        Ok(cases)
    }

    /// From `case` to its arrow.
    fn case_header(&mut self) -> Parsed<(Pattern, Option<Term>)> {
        if self.kind != Kind::Case {
            return self.expected("`case`");
        }
        let header = self.in_region(Enclosure::CaseHeader, |parser| {
            parser.advance();
            let start = parser.start();
            let pattern = Pattern { kind: parser.pattern()?.kind, span: parser.span_from(start) };
            let guard = if parser.skip(Kind::If) { Some(parser.operations()?) } else { None };
            Ok((pattern, guard))
        })?;
        self.expect(Kind::Arrow, "`=>`")?;
        Ok(header)
    }
}
