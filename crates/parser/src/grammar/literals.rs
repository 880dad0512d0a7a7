//! Literals and interpolations, in terms, patterns and types alike.

use super::{Failure, Parsed, Parser};
use crate::ast::{Constant, Ident};
use crate::lexer::Kind;
use crate::literals::{MALFORMED, number, unescape, with_unicode_escapes};

impl Parser<'_> {
    pub(super) fn is_at_literal(&self) -> bool {
        self.kind.is_literal() || self.is_at_negative_number()
    }

    /// The sign is a part of the literal even after a space, so `- 1.abs` is 1.
    pub(super) fn is_at_negative_number(&self) -> bool {
        self.peek() == Kind::Number
            && self.is_word("-")
            && (!self.is_last_on_line(self.position) || self.is_in_parentheses())
    }

    pub(super) fn literal(&mut self) -> Parsed<Constant> {
        let start = self.start();
        let is_negative = self.skip_word("-");
        let (kind, text) = (self.kind, self.text_at(self.position));
        let inside = |quote: &str| text.strip_prefix(quote).and_then(|rest| rest.strip_suffix(quote));
        self.advance();

        let constant = match kind {
            Kind::Number => {
                return number(text, is_negative)
                    .map_err(|message| Failure::new(self.span_from(start), message));
            }
            Kind::Character => match inside("'").and_then(unescape).as_deref() {
                Some(&[unit]) => Some(Constant::Char(unit)),
                _ => None,
            },
            Kind::String => match inside("\"\"\"") {
                Some(raw) if self.is_scala_3 => Some(raw.encode_utf16().collect()),
                Some(raw) => Some(with_unicode_escapes(raw)),
                None => inside("\"").and_then(unescape),
            }
            .map(Constant::String),
            Kind::Symbol => {
                self.reading.signs.scala_2 = true;
                Some(Constant::Symbol(text[1..].into()))
            }
            Kind::True | Kind::False => Some(Constant::Boolean(kind == Kind::True)),
            Kind::Null => Some(Constant::Null),
            _ => None,
        };
        constant.ok_or_else(|| Failure::new(self.span_from(start), MALFORMED))
    }

    /// The prefix, the texts as they are written, and the arguments between them.
    pub(super) fn interpolation<T>(
        &mut self,
        argument: fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<(Ident, Vec<String>, Vec<T>)> {
        let first = self.position;
        let prefix = self.take_as_ident();
        let (mut texts, mut arguments) = (Vec::new(), Vec::new());

        loop {
            texts.push(self.text_at(self.position).into());
            self.expect(Kind::InterpolationText, "the rest of the string")?;
            if self.skip(Kind::InterpolationEnd) {
                self.check_count(arguments.len(), first)?;
                return Ok((prefix, texts, arguments));
            }
            arguments.push(argument(self)?);
        }
    }
}
