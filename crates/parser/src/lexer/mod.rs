//! Text to tokens, in a way that suits every version of Scala. Brackets always come out in pairs.

mod brackets;
mod strings;
mod token;
mod xml;

use margay_ir::Span;
use rustc_hash::FxHashMap;

pub(crate) use self::token::{Gap, Kind, Token};
use crate::ast::SyntaxError;
use crate::limits::DEEPEST_NESTING;
use crate::literals::{unicode_escape, unicode_escapes, with_unicode_escapes};
use crate::names::{is_invisible, is_name_part, is_name_start, is_operator_part};

#[derive(Default)]
pub(crate) struct Lexed<'a> {
    pub file: u32,
    pub text: &'a str,
    /// The last is the end of the file.
    pub tokens: Vec<Token>,
    pub comments: Vec<Span>,
    /// What is wrong with each `Invalid` token, by the offset at which it starts.
    pub problems: FxHashMap<u32, SyntaxError>,
    /// Text that the compilers of one major version may cut into different tokens.
    pub doubts: Vec<Span>,
    /// The same, of Scala 2 alone.
    pub doubts_in_scala_2: Vec<Span>,
    /// Whether a literal has an octal escape, which only Scala 2 knows.
    pub has_octal_escape: bool,
}

pub(crate) fn lex(file: u32, text: &str) -> Lexed<'_> {
    let mut lexer = Lexer {
        lexed: Lexed { file, text, ..Lexed::default() },
        text,
        at: 0,
        last_end: 0,
        measured_to: 0,
        line: 0,
        indentation: indentation_of(text),
        depth: 0,
        expects_xml: true,
    };
    lexer.skip_preamble();
    while lexer.token().is_some() {}

    lexer.last_end = lexer.at;
    lexer.push(Kind::EndOfFile, lexer.at);
    brackets::pair(&mut lexer.lexed);
    lexer.lexed
}

struct Lexer<'a> {
    lexed: Lexed<'a>,
    text: &'a str,
    at: usize,
    /// Of the last token.
    last_end: usize,
    /// The offset whose line `line` and `indentation` describe.
    measured_to: usize,
    line: usize,
    indentation: usize,
    /// How many interpolations and XML literals the lexer is inside.
    depth: usize,
    /// False once a `<` has turned out to start no XML, so that no text is searched twice.
    expects_xml: bool,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    fn skip(&mut self, prefix: &str) -> bool {
        let is_there = self.rest().starts_with(prefix);
        self.at += if is_there { prefix.len() } else { 0 };
        is_there
    }

    fn skip_while(&mut self, wanted: impl Fn(char) -> bool) {
        self.at = self.text.len() - self.rest().trim_start_matches(wanted).len();
    }

    fn span_from(&self, start: usize) -> Span {
        Span { file: self.lexed.file, start: start as u32, end: self.at as u32 }
    }

    /// Adds the token from `start` to here.
    fn push(&mut self, kind: Kind, start: usize) {
        let unmeasured = self.text.get(self.measured_to..start).unwrap_or_default();
        if let Some(line_feed) = unmeasured.rfind('\n') {
            self.line = self.measured_to + line_feed + 1;
            self.indentation = indentation_of(&self.text[self.line..]);
        }
        self.measured_to = start;
        if self.indentation > DEEPEST_INDENTATION {
            self.indentation = DEEPEST_INDENTATION;
            self.lexed.doubts.push(self.span_from(start));
        }

        if let Some(last) = self.lexed.tokens.last_mut()
            && last.kind == Kind::Case
            && matches!(kind, Kind::Class | Kind::Object)
        {
            last.kind = Kind::CaseModifier;
        }

        self.lexed.tokens.push(Token {
            kind,
            start: start as u32,
            end: self.at as u32,
            gap: gap_of(self.text.get(self.last_end..start).unwrap_or_default()),
            line: self.line as u32,
            indentation: self.indentation as u32,
            closer: 0,
        });
        self.last_end = self.at;
    }

    /// Notes why the text from `start` is no token.
    fn invalid(&mut self, start: usize, message: impl Into<String>) -> Kind {
        let first_line = self.text[start..self.at].lines().next().unwrap_or_default();
        let span = Span { end: (start + first_line.len()) as u32, ..self.span_from(start) };
        self.lexed.problems.insert(span.start, SyntaxError { span, message: message.into() });
        Kind::Invalid
    }

    /// A byte order mark, and the `#!` line of a script.
    fn skip_preamble(&mut self) {
        self.skip("\u{feff}");
        if self.rest().starts_with("#!") {
            self.line_comment();
        }
    }

    /// Reads the next token, or all those of an interpolation, and gives the kind of the last.
    fn token(&mut self) -> Option<Kind> {
        loop {
            self.skip_while(|next| next.is_ascii_whitespace());
            match self.rest().as_bytes() {
                [b'/', b'/', ..] => self.line_comment(),
                [b'/', b'*', ..] if self.block_comment() => {}
                _ => break,
            }
        }

        let start = self.at;
        let kind = match self.peek()? {
            '/' if self.rest().starts_with("/*") => {
                self.at = self.text.len();
                self.invalid(start, "syntax error: this comment is never closed; is a `*/` missing?")
            }
            '0'..='9' => self.number(),
            '.' if self.rest()[1..].starts_with(|next: char| next.is_ascii_digit()) => self.number(),
            '"' => self.string(),
            '\'' => self.after_apostrophe(),
            '`' => self.backquoted(),
            '<' if self.xml() => Kind::Xml,
            first => self.word_or_sign(first),
        };

        let is_word = || self.text[start..].starts_with(is_name_start);
        if matches!(kind, Kind::Name | Kind::Enum) && self.peek() == Some('"') && is_word() {
            return Some(self.interpolation(start));
        }
        self.push(kind, start);
        Some(kind)
    }

    fn word_or_sign(&mut self, first: char) -> Kind {
        let start = self.at;
        let sign = match first {
            '(' => Kind::OpenParen,
            ')' => Kind::CloseParen,
            '[' => Kind::OpenBracket,
            ']' => Kind::CloseBracket,
            '{' => Kind::OpenBrace,
            '}' => Kind::CloseBrace,
            ',' => Kind::Comma,
            '.' => Kind::Dot,
            ';' => Kind::Semicolon,
            '⇒' => Kind::Arrow,
            '←' => Kind::LeftArrow,
            _ if self.skip_name() => return self.kind_of_name(start),
            _ => Kind::Invalid,
        };

        self.at += first.len_utf8();
        match sign {
            Kind::Invalid if is_invisible(first) => self.invalid(start, invisible_character(first)),
            Kind::Invalid => self.invalid(start, format!("syntax error: `{first}` is no part of Scala here")),
            _ => sign,
        }
    }

    fn kind_of_name(&mut self, start: usize) -> Kind {
        let name = &self.text[start..self.at];
        if !name.is_ascii()
            && let Some(odd) = name.chars().find(|&own| is_invisible(own))
        {
            // Such a name looks like another, and the compilers do not agree on what it is.
            return self.invalid(start, invisible_character(odd));
        }
        if !name.contains('\\') || unicode_escapes(name).next().is_none() {
            return Kind::of_word(name);
        }
        self.lexed.doubts.push(self.span_from(start));
        Kind::of_word(&String::from_utf16_lossy(&with_unicode_escapes(name)))
    }

    /// Moves over one character of a name. Before Scala 2.13, a unicode escape could stand for it.
    fn skip_in_name(&mut self, wanted: impl Fn(char) -> bool) -> Option<char> {
        let (next, length) = match self.rest().as_bytes() {
            [b'/', b'/' | b'*', ..] => return None,
            [b'\\', ..] if let Some((unit, length)) = unicode_escape(self.rest()) => {
                (char::from_u32(unit.into())?, length)
            }
            _ => self.peek().map(|next| (next, next.len_utf8()))?,
        };
        wanted(next).then(|| {
            self.at += length;
            next
        })
    }

    /// Moves over a word, an operator, or a word that ends in `_` and an operator.
    fn skip_name(&mut self) -> bool {
        let start = self.at;
        if self.skip_in_name(is_name_start).is_some() {
            let last = std::iter::from_fn(|| self.skip_in_name(is_name_part)).last();
            if last != Some('_') {
                return true;
            }
        }
        while self.skip_in_name(is_operator_part).is_some() {}
        self.at > start
    }

    fn number(&mut self) -> Kind {
        let is_digit = |next: char| next.is_ascii_digit() || next == '_';

        if self.skip("0x") || self.skip("0X") || self.skip("0b") || self.skip("0B") {
            self.skip_while(|next| next.is_ascii_hexdigit() || next == '_');
            let _ = self.skip("l") || self.skip("L");
            return Kind::Number;
        }

        self.skip_while(is_digit);
        if let [b'.', b'0'..=b'9', ..] = self.rest().as_bytes() {
            self.at += 1;
            self.skip_while(is_digit);
        }
        if let [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] =
            self.rest().as_bytes()
        {
            self.at += 2;
            self.skip_while(is_digit);
        }
        self.at += usize::from(self.rest().starts_with(['l', 'L', 'f', 'F', 'd', 'D']));
        Kind::Number
    }

    fn line_comment(&mut self) {
        let start = self.at;
        self.skip_while(|next| !matches!(next, '\n' | '\r'));
        self.note_comment(start, b"\n\r\x1a");
    }

    /// Stays in place if the comment is never closed.
    fn block_comment(&mut self) -> bool {
        let (start, mut end, mut depth) = (self.at, self.at, 0);
        loop {
            match &self.text.as_bytes()[end..] {
                [] => return false,
                [b'/', b'*', ..] => (end, depth) = (end + 2, depth + 1),
                [b'*', b'/', ..] => (end, depth) = (end + 2, depth - 1),
                _ => end += 1,
            }
            if depth == 0 {
                self.at = end;
                self.note_comment(start, b"*/\n\x0c");
                return true;
            }
        }
    }

    fn note_comment(&mut self, start: usize, delimiters: &[u8]) {
        self.lexed.comments.push(self.span_from(start));
        self.doubt_escapes_of(delimiters, start);
    }

    /// Before 2.13, Scala replaced unicode escapes before it looked for the end of a comment or a literal.
    fn doubt_escapes_of(&mut self, delimiters: &[u8], start: usize) {
        let is_delimiter = |unit: u16| u8::try_from(unit).is_ok_and(|byte| delimiters.contains(&byte));
        if unicode_escapes(&self.text[start..self.at]).any(|(_, unit, _)| is_delimiter(unit)) {
            self.lexed.doubts_in_scala_2.push(self.span_from(start));
        }
    }

    /// Reads the tokens from a `{` to its `}`, inside a literal. False if there is no such `}`.
    fn embedded_block(&mut self) -> bool {
        if self.depth >= DEEPEST_EMBEDDING {
            return false;
        }

        self.depth += 1;
        let (mut open_braces, expected_xml) = (0, self.expects_xml);
        while let Some(kind) = self.token() {
            open_braces += i32::from(kind == Kind::OpenBrace) - i32::from(kind == Kind::CloseBrace);
            // Broken XML spoils every literal around it, or each of them would be read to the end again.
            if open_braces == 0 || kind == Kind::Invalid || self.expects_xml != expected_xml {
                break;
            }
        }
        self.depth -= 1;
        open_braces == 0
    }
}

/// Of literals in the code in literals. The lexer recurses over these, and real code has two or three.
const DEEPEST_EMBEDDING: usize = 100;

/// In columns: enough for the deepest nesting. Comparing wider indentation would take more than linear time.
const DEEPEST_INDENTATION: usize = 8 * DEEPEST_NESTING;

fn invisible_character(character: char) -> String {
    format!(
        "syntax error: U+{:04X} is no part of Scala here; is the file in UTF-8, UTF-16 or Latin-1?",
        u32::from(character)
    )
}

fn indentation_of(line: &str) -> usize {
    line.bytes().take_while(|byte| matches!(byte, b' ' | b'\t')).count()
}

/// As for the compilers, a form feed ends a line, and the lines inside comments count too.
fn gap_of(between: &str) -> Gap {
    let (mut gap, mut is_blank) = (Gap::SameLine, false);
    for byte in between.bytes() {
        match byte {
            b'\n' | b'\x0c' if is_blank => return Gap::BlankLine,
            b'\n' | b'\x0c' => (gap, is_blank) = (Gap::LineBreak, true),
            _ => is_blank &= byte <= b' ',
        }
    }
    gap
}
