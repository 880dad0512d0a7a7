//! Whatever stands between quotes: strings, interpolations, characters and backquoted names.

use super::{Kind, Lexer};
use crate::literals::{escape, unicode_escapes};
use crate::names::{is_name_part, is_name_start};

const TRIPLE_QUOTE: &str = "\"\"\"";
const UNCLOSED_STRING: &str = "syntax error: this string is never closed; is a `\"` missing?";

impl Lexer<'_> {
    pub(super) fn string(&mut self) -> Kind {
        let start = self.at;
        if !self.skip(TRIPLE_QUOTE) {
            return if self.skip_quoted('"') { Kind::String } else { self.invalid(start, UNCLOSED_STRING) };
        }

        let Some(length) = self.rest().find(TRIPLE_QUOTE) else {
            self.at = self.text.len();
            return self.invalid(start, UNCLOSED_STRING);
        };
        self.at += length;
        self.skip_while(|next| next == '"');

        if unicode_escapes(&self.text[start..self.at]).next().is_some() {
            self.lexed.doubts_in_scala_2.push(self.span_from(start));
        }
        Kind::String
    }

    pub(super) fn backquoted(&mut self) -> Kind {
        let start = self.at;
        match self.skip_quoted('`') {
            true if self.at - start > "``".len() => Kind::Backquoted,
            true => self.invalid(start, "syntax error: expected a name between these backquotes"),
            false => self.invalid(start, "syntax error: this name is never closed; is a backquote missing?"),
        }
    }

    /// Moves from a `quote` to the next one, or else to the end of the line.
    fn skip_quoted(&mut self, quote: char) -> bool {
        let start = self.at;
        self.at += 1;
        loop {
            self.skip_while(|next| next != quote && !matches!(next, '\\' | '\n' | '\r'));
            match self.peek() {
                Some('\\') => self.skip_escape(),
                Some(next) if next == quote => break,
                _ => return false,
            }
        }
        self.at += 1;
        self.doubt_escapes_of(&[quote as u8, b'\\'], start);
        true
    }

    fn skip_escape(&mut self) {
        self.lexed.has_octal_escape |= self.rest()[1..].starts_with(|next: char| next.is_digit(8));
        self.at += escape(self.rest()).map_or(1, |(_, length)| length);
    }

    /// A character, a symbol, or the start of a quotation.
    pub(super) fn after_apostrophe(&mut self) -> Kind {
        let start = self.at;
        self.at += 1;

        match self.peek() {
            Some('\\') if !self.rest().starts_with("\\ ") => {
                self.skip_escape();
                self.skip_while(char::is_alphanumeric);
                if self.skip("'") {
                    return Kind::Character;
                }
            }
            Some(only) if only != '\n' && self.rest()[only.len_utf8()..].starts_with('\'') => {
                self.at += only.len_utf8() + 1;
                return Kind::Character;
            }
            _ if self.rest().trim_start_matches([' ', '\t']).starts_with(['{', '[']) => return Kind::Quote,
            _ if self.skip_name() && !self.skip("'") => return Kind::Symbol,
            _ => {}
        }
        self.invalid(start, "syntax error: expected one character between single quotes")
    }

    /// Reads the rest of `s"a${b}c"`, whose prefix is from `start` to here.
    pub(super) fn interpolation(&mut self, start: usize) -> Kind {
        let first = self.lexed.tokens.len();
        self.push(Kind::InterpolationStart, start);

        match self.interpolated_parts() {
            Ok(()) => Kind::InterpolationEnd,
            Err(message) => {
                self.invalid(start, message);
                self.lexed.tokens.truncate(first + 1);
                self.lexed.tokens[first].kind = Kind::Invalid;
                self.lexed.tokens[first].end = self.at as u32;
                self.last_end = self.at;
                Kind::Invalid
            }
        }
    }

    fn interpolated_parts(&mut self) -> Result<(), &'static str> {
        let quote = if self.rest().starts_with(TRIPLE_QUOTE) { TRIPLE_QUOTE } else { "\"" };
        self.at += quote.len();
        let mut outcome = Ok(());

        loop {
            let start = self.at;
            self.skip_interpolated_text(quote);
            if unicode_escapes(&self.text[start..self.at]).next().is_some() {
                self.lexed.doubts_in_scala_2.push(self.span_from(start));
            }
            self.push(Kind::InterpolationText, start);

            let end = self.at;
            if self.skip(quote) {
                self.push(Kind::InterpolationEnd, end);
                return outcome;
            }
            if !self.skip("$") {
                return Err(UNCLOSED_STRING);
            }

            let argument = self.at;
            match self.peek() {
                Some('{') if self.embedded_block() => {}
                _ if self.text[argument..].starts_with('{') => {
                    return Err("syntax error: a `${` in this string is never closed; is a `}` missing?");
                }
                Some(first) if is_name_start(first) => {
                    self.skip_while(|next| next != '$' && is_name_part(next));
                    self.push(Kind::of_word(&self.text[argument..self.at]), argument);
                }
                _ => {
                    outcome = Err(
                        "syntax error: expected a name, a `{` or another `$` after the `$` in this string",
                    )
                }
            }
        }
    }

    /// Stops at an argument, at the closing quote, or where that is missing.
    fn skip_interpolated_text(&mut self, quote: &str) {
        let is_one_line = quote != TRIPLE_QUOTE;
        loop {
            self.skip_while(|next| !matches!(next, '$' | '"' | '\\' | '\n' | '\r'));
            self.at += match self.rest().as_bytes() {
                [b'$', b'$' | b'"', ..] => 2,
                [b'\\', b'\\' | b'"', ..] if is_one_line => 2,
                [] | [b'$', ..] => return,
                [b'"' | b'\n' | b'\r', ..] if is_one_line => return,
                [b'"', b'"', b'"', after @ ..] if after.first() != Some(&b'"') => return,
                _ => 1,
            };
        }
    }
}
