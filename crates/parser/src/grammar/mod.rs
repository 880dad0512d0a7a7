//! Tokens to a tree, by recursive descent, as one version of Scala reads them.
//!
//! Nothing is read twice: a choice that needs more than one token looks ahead, and steps over brackets.
//! A rule that fails gives up the statement that it is in (see `recovery`).

mod comprehensions;
mod control;
mod definitions;
mod givens;
mod imports;
mod lambdas;
mod layout;
mod literals;
mod modifiers;
mod operands;
mod operators;
mod parameters;
mod patterns;
mod quotes;
mod recovery;
mod statements;
mod templates;
mod terms;
mod types;

use std::borrow::Cow;

use margay_ir::Span;

use self::layout::Region;
use self::recovery::{Failure, Parsed};
use self::statements::Place;
use crate::ast::{Dialect, Ident, Item, Param, ScalaVersion, SyntaxError};
use crate::lexer::{Kind, Lexed, Token};
use crate::limits::{DEEPEST_NESTING, MOST_STATEMENTS};
use crate::literals::{unescape, with_unicode_escapes};
use crate::names::decode;

/// A file as one version reads it.
#[derive(Default)]
pub(crate) struct Reading {
    pub items: Vec<Item>,
    pub errors: Vec<SyntaxError>,
    /// Code that the releases of this version read differently.
    pub doubts: Vec<Span>,
    pub signs: Signs,
}

/// What the syntax says about the dialect.
#[derive(Default)]
pub(crate) struct Signs {
    /// The newest dialect that some construct belongs to, and that Scala 2 has no other meaning for.
    pub dialect: Dialect,
    /// An argument after a colon, which Scala 2 may take for a type.
    pub colon_argument: bool,
    /// Several statements that only their indentation holds together.
    pub indented_block: bool,
    /// A construct that Scala 3 has dropped, or that nobody would mean as Scala 3 reads it.
    pub scala_2: bool,
    /// A statement such as `&& b`, which is the rest of the line before in Scala 3.
    pub leading_operator: bool,
}

pub(crate) fn read(lexed: &Lexed, version: ScalaVersion) -> Reading {
    let mut parser = Parser {
        lexed,
        is_scala_3: version == ScalaVersion::Scala3,
        position: 0,
        kind: Kind::EndOfFile,
        last_end: 0,
        regions: Vec::new(),
        misplaced_line: None,
        depth: 0,
        reach: 0,
        imports: 0,
        failed_members: 0,
        placeholders: Vec::new(),
        quotation: Quotation::None,
        allows_postfix: lexed.text.contains("postfixOps"),
        reading: Reading::default(),
    };
    parser.start_layout();
    let items = parser.statements(Place::File);

    let mut reading = Reading { items, ..parser.reading };
    reading.signs.scala_2 |= lexed.has_octal_escape;
    reading.doubts.extend(&lexed.doubts);
    if version == ScalaVersion::Scala2 {
        reading.doubts.extend(&lexed.doubts_in_scala_2);
    }
    reading
}

struct Parser<'a> {
    lexed: &'a Lexed<'a>,
    is_scala_3: bool,

    /// The index of the current token. If that is inferred from the layout, of the one after it.
    position: usize,
    /// Of the current token.
    kind: Kind,
    /// Of the last token that was read, other than a semicolon.
    last_end: u32,
    /// The brackets and indented blocks around the current token, after one for the whole file.
    regions: Vec<Region<'a>>,
    /// An error in the indentation, for which the statement being read is blamed.
    misplaced_line: Option<SyntaxError>,

    /// How many levels are around the current token.
    depth: usize,
    /// The deepest level in the tree being read. Unlike `depth`, it grows along `a.b.c` and `a + b + c`.
    reach: usize,
    imports: usize,
    /// How many members of classes have failed, each of which has left an error that is no term.
    failed_members: usize,

    /// The `_`s seen so far in the innermost expression that can bind them.
    placeholders: Vec<Param>,
    quotation: Quotation,
    /// Whether the file asks Scala 3 for postfix operators.
    allows_postfix: bool,
    reading: Reading,
}

/// The innermost `'{ .. }` or `${ .. }`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Quotation {
    None,
    Term,
    Pattern,
    Splice,
}

/// Looking at tokens.
impl<'a> Parser<'a> {
    fn token_at(&self, index: usize) -> &'a Token {
        &self.lexed.tokens[index.min(self.lexed.tokens.len() - 1)]
    }

    fn token(&self) -> &'a Token {
        self.token_at(self.position)
    }

    /// Whatever the layout says.
    fn kind_at(&self, index: usize) -> Kind {
        match self.token_at(index).kind {
            kind if !self.is_scala_3 && kind.is_name_in_scala_2() => Kind::Name,
            kind => kind,
        }
    }

    /// The kind of the next token in the text after the current one.
    fn peek(&self) -> Kind {
        self.kind_at(self.position + usize::from(!self.kind.is_inferred()))
    }

    /// The index after a token, or after all that it encloses.
    fn after(&self, index: usize) -> usize {
        index.max(self.token_at(index).closer as usize) + 1
    }

    /// The indices from `first` to the end of the brackets around it, without those in inner brackets.
    fn siblings(&self, first: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(first), |&index| Some(self.after(index)))
            .take_while(|&index| !self.kind_at(index).is_closer() && self.kind_at(index) != Kind::EndOfFile)
    }

    fn text_at(&self, index: usize) -> &'a str {
        &self.lexed.text[self.span_at(index).range()]
    }

    fn is_word_at(&self, index: usize, word: &str) -> bool {
        self.kind_at(index) == Kind::Name && self.text_at(index) == word
    }

    /// Whether the current token is this name, without backquotes.
    fn is_word(&self, word: &str) -> bool {
        self.kind == Kind::Name && self.text_at(self.position) == word
    }

    fn start(&self) -> u32 {
        self.token().start
    }

    fn span_at(&self, index: usize) -> Span {
        let token = self.token_at(index);
        Span { file: self.lexed.file, start: token.start, end: token.end }
    }

    /// To the end of the last token that was read.
    fn span_from(&self, start: u32) -> Span {
        Span { file: self.lexed.file, start: start.min(self.last_end), end: self.last_end }
    }

    /// A name without its backquotes and escapes.
    fn spelling_at(&self, index: usize) -> Cow<'a, str> {
        let text = self.text_at(index);
        let unquoted = text.strip_prefix('`').and_then(|rest| rest.strip_suffix('`'));
        match unquoted {
            _ if !text.contains('\\') => unquoted.unwrap_or(text).into(),
            Some(inside) => {
                unescape(inside).map_or(inside.into(), |units| String::from_utf16_lossy(&units).into())
            }
            None => String::from_utf16_lossy(&with_unicode_escapes(text)).into(),
        }
    }
}

/// Reading tokens.
impl Parser<'_> {
    fn skip(&mut self, kind: Kind) -> bool {
        let is_there = self.kind == kind;
        if is_there {
            self.advance();
        }
        is_there
    }

    fn skip_word(&mut self, word: &str) -> bool {
        self.is_word(word) && self.skip(Kind::Name)
    }

    fn expect(&mut self, kind: Kind, wanted: &str) -> Parsed<()> {
        if self.skip(kind) { Ok(()) } else { self.expected(wanted) }
    }

    fn ident(&mut self) -> Parsed<Ident> {
        if self.kind.is_name() { Ok(self.take_as_ident()) } else { self.expected("a name") }
    }

    /// Reads the current token as a name, even if it is a keyword such as `this`.
    fn take_as_ident(&mut self) -> Ident {
        let (spelling, span) = (self.spelling_at(self.position), self.span_at(self.position));
        let decoded = decode(&spelling);
        // The tree gives these names a meaning of their own.
        if self.kind.is_name() && (matches!(&*spelling, "this" | "super" | "_") || spelling.starts_with("_$"))
        {
            self.doubt(span);
        }
        self.advance();

        if self.is_scala_3 && decoded != spelling {
            // To Scala 3, `$plus` is not `+` until the two meet in the class file.
            self.doubt(span);
            return Ident { name: spelling.as_ref().into(), span };
        }
        Ident { name: decoded.as_ref().into(), span }
    }

    /// The name of what has none, at the current token.
    fn empty_ident(&self) -> Ident {
        Ident { name: "".into(), span: Span { end: self.start(), ..self.span_at(self.position) } }
    }

    /// Reads from an opening parenthesis or square bracket to its partner, with commas between the parts.
    fn enclosed_list<T>(&mut self, part: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let opener = self.position;
        self.advance();
        let parts = self.rest_of_list(opener, part)?;
        self.check_count(parts.len(), opener)?;
        Ok(parts)
    }

    /// Reads parts with commas between them, and the partner of the bracket at `opener`.
    fn rest_of_list<T>(
        &mut self,
        opener: usize,
        mut part: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut parts = Vec::new();
        while !self.kind.is_closer() || !parts.is_empty() {
            parts.push(part(self)?);
            let has_comma = self.skip(Kind::Comma);
            if !has_comma || (self.kind.is_closer() && self.token().starts_line()) {
                break;
            }
        }

        self.skip_newlines();
        match self.kind_at(opener) {
            Kind::OpenParen => self.expect(Kind::CloseParen, "`,` or `)`")?,
            Kind::OpenBracket => self.expect(Kind::CloseBracket, "`,` or `]`")?,
            _ => self.expect(Kind::CloseBrace, "`,` or `}`")?,
        }
        Ok(parts)
    }

    fn separated<T>(
        &mut self,
        separator: Kind,
        mut part: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let first = self.position;
        let mut parts = vec![part(self)?];
        while self.skip(separator) {
            parts.push(part(self)?);
        }
        self.check_count(parts.len(), first)?;
        Ok(parts)
    }

    /// Reads what is in braces, or in an indented block.
    fn in_block<T>(&mut self, inside: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.skip(Kind::Indent) {
            let result = inside(self)?;
            self.close_indented_block()?;
            return Ok(result);
        }
        self.expect(Kind::OpenBrace, if self.is_scala_3 { "`{` or an indented block" } else { "`{`" })?;
        let result = inside(self)?;
        self.expect(Kind::CloseBrace, "`}`")?;
        Ok(result)
    }

    fn shows(&mut self, dialect: Dialect) {
        self.reading.signs.dialect = self.reading.signs.dialect.max(dialect);
    }

    fn doubt(&mut self, span: Span) {
        self.reading.doubts.push(span);
    }
}

/// Keeping to the limits.
impl Parser<'_> {
    /// Reads a tree one level down. Every cycle in the grammar passes through here.
    fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let outer_reach = self.reach;
        self.reach = self.depth;
        self.add_level()?;

        self.depth += 1;
        let tree = rule(self);
        self.depth -= 1;
        self.reach = self.reach.max(outer_reach);
        tree
    }

    /// Counts a node that is put around the tree read so far.
    fn add_level(&mut self) -> Parsed<()> {
        self.reach += 1;
        if self.reach <= DEEPEST_NESTING {
            return Ok(());
        }
        let message = format!("this is nested deeper than the limit of {DEEPEST_NESTING} levels");
        Err(Failure::new(self.span_at(self.position), message))
    }

    /// Refuses too long a list, which starts with the token at `first`.
    fn check_count(&self, count: usize, first: usize) -> Parsed<()> {
        self.check_limit(count, MOST_STATEMENTS, "statements, cases or parts", first)
    }

    fn check_limit(&self, count: usize, limit: usize, what: &str, first: usize) -> Parsed<()> {
        if count <= limit {
            return Ok(());
        }
        Err(Failure::new(self.span_at(first), format!("this is beyond the limit of {limit} {what}")))
    }
}
