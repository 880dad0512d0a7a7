//! `for`.

use super::layout::Enclosure;
use super::{Parsed, Parser};
use crate::ast::{Dialect, Enumerator, TermKind};
use crate::lexer::Kind;

impl Parser<'_> {
    pub(super) fn comprehension(&mut self) -> Parsed<TermKind> {
        let is_enclosed = self.kind == Kind::OpenBrace || self.is_at_enumerators_in_parentheses();
        let enumerators = match self.kind {
            Kind::OpenBrace | Kind::Indent => self.in_block(Self::enumerators)?,
            _ if is_enclosed => {
                self.advance();
                let enumerators = self.enumerators()?;
                self.expect(Kind::CloseParen, "`;` or `)`")?;
                enumerators
            }
            _ if self.is_scala_3 => self.in_region(Enclosure::Braces, Self::enumerators)?,
            _ => return self.expected("`(` or `{`"),
        };
        if is_enclosed {
            self.allow_indent();
        }
        self.skip_newlines();

        let yields = self.skip(Kind::Yield);
        let has_do = !yields && self.is_scala_3 && self.skip(Kind::Do);
        if has_do || !is_enclosed {
            self.shows(Dialect::Braceless);
        }
        if !yields && !has_do && !is_enclosed {
            return self.expected("`yield` or `do`");
        }
        Ok(TermKind::For { enumerators, body: self.boxed_expression()?, yields })
    }

    /// Not so in `for (a, b) <- pairs do`.
    fn is_at_enumerators_in_parentheses(&self) -> bool {
        self.kind == Kind::OpenParen
            && (!self.is_scala_3
                || self.siblings(self.position + 1).any(|index| self.kind_at(index) == Kind::LeftArrow))
    }

    fn enumerators(&mut self) -> Parsed<Vec<Enumerator>> {
        let first = self.position;
        let mut enumerators = vec![self.enumerator()?];
        loop {
            let is_separated = self.kind.is_separator();
            while self.kind.is_separator() {
                self.advance();
            }
            let has_ended =
                self.kind.is_closer() || matches!(self.kind, Kind::Outdent | Kind::Do | Kind::Yield);
            if has_ended || !(is_separated || self.kind == Kind::If) {
                break;
            }
            enumerators.push(self.enumerator()?);
        }
        self.check_count(enumerators.len(), first)?;
        Ok(enumerators)
    }

    fn enumerator(&mut self) -> Parsed<Enumerator> {
        if self.skip(Kind::If) {
            return Ok(Enumerator::Guard(self.operations()?));
        }
        if !self.is_scala_3 {
            self.skip(Kind::Val);
        }

        let filters = self.skip(Kind::Case);
        let is_plain_name = self.kind.is_name() && matches!(self.peek(), Kind::LeftArrow | Kind::Equals);
        let is_backquoted = self.kind == Kind::Backquoted;
        let pattern = if is_plain_name && !filters { self.binder()? } else { self.pattern()? };
        if is_plain_name && (is_backquoted || pattern.binders().is_empty()) {
            // Whether it binds or compares has changed between releases.
            self.doubt(pattern.span);
        }

        if !filters && self.skip(Kind::Equals) {
            return Ok(Enumerator::Value(pattern, self.expression()?));
        }
        self.expect(Kind::LeftArrow, "`<-`")?;
        Ok(Enumerator::Generator { pattern, source: self.expression()?, filters })
    }
}
