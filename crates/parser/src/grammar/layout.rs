//! Moves from token to token, and infers those that line breaks and indentation stand for.
//!
//! The grammar has a say in it: only it knows that a colon opens a block, or that a `)` ends a condition.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;

use super::{Parsed, Parser};
use crate::ast::SyntaxError;
use crate::lexer::{Gap, Kind};
use crate::names::{is_name_start, is_operator_part};

/// The white space that a line starts with. One is less than another if it is a prefix of it.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Width<'a>(&'a str);

impl PartialOrd for Width<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        let is_comparable = self.0.starts_with(other.0) || other.0.starts_with(self.0);
        is_comparable.then(|| self.0.len().cmp(&other.0.len()))
    }
}

impl Width<'_> {
    /// Whether the eye could take one for the other.
    fn is_close_to(self, other: Width) -> bool {
        !self.0.contains('\t') && !other.0.contains('\t') && self.0.len().abs_diff(other.0.len()) <= 1
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Enclosure {
    /// Also the enumerators of a `for` that have nothing around them.
    Braces,
    /// Also square brackets, and a condition that `then` or `do` ends.
    Parentheses,
    /// From `case` to its arrow.
    CaseHeader,
    /// The whole file, or the lines after a token of this kind.
    Indented(Kind),
}

pub(super) struct Region<'a> {
    enclosure: Enclosure,
    /// Unknown until a line starts in it.
    width: Option<Width<'a>>,
    /// Of the deeper lines in it that opened no block.
    other_widths: FxHashSet<Width<'a>>,
}

impl Region<'_> {
    fn is_indented(&self) -> bool {
        matches!(self.enclosure, Enclosure::Indented(_))
    }
}

impl<'a> Parser<'a> {
    pub(super) fn start_layout(&mut self) {
        self.open_region(Enclosure::Indented(Kind::EndOfFile), Some(self.width_at(0)));
        self.kind = self.kind_at(0);
    }

    /// Moves to the next token.
    pub(super) fn advance(&mut self) {
        let last = self.kind;
        match last {
            Kind::EndOfFile => return,
            Kind::OpenParen | Kind::OpenBracket => self.open_region(Enclosure::Parentheses, None),
            Kind::OpenBrace => self.open_region(Enclosure::Braces, None),
            Kind::CloseParen | Kind::CloseBracket | Kind::CloseBrace | Kind::Outdent => {
                self.close_regions(self.regions.len() - 1)
            }
            _ => {}
        }

        if !last.is_inferred() {
            if last != Kind::Semicolon {
                self.last_end = self.token().end;
            }
            self.position += 1;
        }
        self.arrive(last);
    }

    /// Moves over a token such as `=`, where what follows is no block even if it is on a deeper line.
    pub(super) fn advance_joining(&mut self) {
        self.kind = Kind::Joining;
        self.advance();
    }

    /// Works out the current token at `position`, which follows one of the kind `last`.
    pub(super) fn arrive(&mut self, last: Kind) {
        self.kind = self.kind_at(self.position);
        if self.token().starts_line() {
            if self.is_scala_3 {
                self.start_line_in_scala_3(last);
            } else if self.has_statements() && self.can_separate(last) {
                self.infer_newline();
            }
        }

        match self.kind {
            Kind::Semicolon if self.peek() == Kind::Else => {
                self.position += 1;
                self.kind = Kind::Else;
            }
            Kind::Name if self.is_end_marker(self.position) => self.kind = Kind::End,
            Kind::Arrow if self.is_in_indented_guard() => self.kind = Kind::Outdent,
            Kind::CloseParen | Kind::CloseBracket | Kind::CloseBrace | Kind::EndOfFile => {
                self.infer_outdent()
            }
            _ => {}
        }
    }

    fn start_line_in_scala_3(&mut self, last: Kind) {
        let width = self.width_at(self.position);
        self.learn_width(width, last);
        let (enclosure, current) = (self.region().enclosure, self.region_width());

        let is_outermost = self.regions.len() == 1;
        let is_in_region = current <= width || is_outermost || enclosure == Enclosure::Braces;
        let is_continuation = current < width
            && (self.kind.is_opener() || last == Kind::Return)
            && self.token().gap != Gap::BlankLine;
        // Cases may be as deep as their `match`.
        let is_after_cases = matches!(enclosure, Enclosure::Indented(Kind::Match | Kind::Catch));
        let is_first_case = matches!(last, Kind::Match | Kind::Catch) && self.kind == Kind::Case;

        if self.has_statements()
            && is_in_region
            && self.can_separate(last)
            && !is_continuation
            && !self.is_leading_operator(width)
        {
            self.infer_newline();
        } else if width < current || (width == current && is_after_cases && self.kind != Kind::Case) {
            if is_outermost {
                self.regions[0].width = Some(width);
            } else if self.region().is_indented()
                && last != Kind::Indent
                && !last.continues_statement()
                && !self.is_leading_operator(width)
            {
                return self.outdent_to(width);
            }
        } else if current < width || (width == current && is_first_case) {
            if last.can_precede_indent() {
                self.indent(last);
            }
        } else if width != current {
            self.misplace_line("this line mixes tabs and spaces otherwise than those before it");
        }

        if self.is_new_width(self.regions.len() - 1, width) {
            self.add_other_width(self.regions.len() - 1, width);
        }
    }

    fn outdent_to(&mut self, width: Width<'a>) {
        let outer = self.regions.len() - 2;
        if self.is_new_width(outer, width) && width != self.region_width() {
            let is_clear = |region: &Region| !width.is_close_to(region.width.unwrap_or_default());
            if self.kind == Kind::Dot && self.regions[outer..].iter().all(is_clear) {
                self.add_other_width(outer, width);
            } else {
                self.misplace_line("this line is indented like none of the blocks around it");
            }
        }
        self.kind = Kind::Outdent;
    }

    fn is_new_width(&self, region: usize, width: Width) -> bool {
        let region = &self.regions[region];
        region.is_indented() && region.width < Some(width) && !region.other_widths.contains(&width)
    }

    fn add_other_width(&mut self, region: usize, width: Width<'a>) {
        self.regions[region].other_widths.insert(width);
    }

    fn misplace_line(&mut self, problem: &str) {
        let span = self.span_at(self.position);
        self.misplaced_line.get_or_insert(SyntaxError { span, message: format!("syntax error: {problem}") });
    }

    /// Brackets take the width of their first line. Parentheses with more on their line take the outer one.
    fn learn_width(&mut self, width: Width<'a>, last: Kind) {
        let innermost = self.regions.len() - 1;
        if self.regions[innermost].width.is_some() {
            return;
        }
        if self.region().enclosure != Enclosure::Parentheses || last == Kind::OpenParen {
            self.regions[innermost].width = Some(width);
            return;
        }

        let outer = self.nearest_width();
        let unknown = self.regions.iter_mut().rev().take_while(|region| region.width.is_none());
        unknown.for_each(|region| region.width = Some(outer));
    }

    /// Whether the line starts with an operator that carries on the expression before it.
    fn is_leading_operator(&self, width: Width) -> bool {
        let (operator, operand) = (self.token(), self.token_at(self.position + 1));
        let has_space_after = self.lexed.text[operator.end as usize..].starts_with([' ', '\t', '\r', '\n']);
        if !self.is_operator_at(self.position) || !has_space_after || operator.gap == Gap::BlankLine {
            return false;
        }

        let is_prefix = matches!(&*self.spelling_at(self.position + 1), "+" | "-" | "!" | "~");
        let has_operand = operand.kind.starts_expression()
            && (is_prefix || !self.is_operator_at(self.position + 1))
            && operand.gap != Gap::BlankLine
            && width <= self.width_at(self.position + 1);

        // An operator that is back at the width of an outer block belongs to that block.
        let is_in_region = match self.regions.as_slice() {
            [.., outer, inner] if inner.is_indented() => {
                inner.width <= Some(width)
                    || (outer.width.unwrap_or_default() < width && !outer.other_widths.contains(&width))
            }
            _ => true,
        };
        has_operand && is_in_region
    }

    pub(super) fn is_operator_at(&self, index: usize) -> bool {
        let kind = self.kind_at(index);
        kind == Kind::Backquoted || (kind == Kind::Name && self.text_at(index).ends_with(is_operator_part))
    }

    /// Whether the token at `index` is the `end` of a line like `end f` or `end if`.
    pub(super) fn is_end_marker(&self, index: usize) -> bool {
        use Kind::*;

        if !self.is_scala_3 || !self.token_at(index).starts_line() || !self.is_word_at(index, "end") {
            return false;
        }
        let (label, next) = (self.token_at(index + 1), self.token_at(index + 2));
        (label.kind.is_name()
            || matches!(label.kind, If | While | For | Match | Try | New | Throw | Given | Val | This))
            && !label.starts_line()
            && (next.starts_line() || matches!(next.kind, EndOfFile | Invalid) || next.start == next.end)
    }

    fn has_statements(&self) -> bool {
        matches!(self.region().enclosure, Enclosure::Braces | Enclosure::Indented(_))
    }

    fn can_separate(&self, last: Kind) -> bool {
        last.can_end_statement() && self.can_start_statement(self.kind)
    }

    pub(super) fn can_start_statement(&self, kind: Kind) -> bool {
        match kind {
            Kind::Do => !self.is_scala_3,
            Kind::OpenBracket => self.is_scala_3,
            Kind::At | Kind::Case | Kind::End | Kind::Invalid => true,
            _ => kind.starts_expression() || kind.starts_definition(),
        }
    }

    fn infer_newline(&mut self) {
        self.kind = if self.token().gap == Gap::BlankLine { Kind::Newlines } else { Kind::Newline };
    }

    fn indent(&mut self, after: Kind) {
        self.open_region(Enclosure::Indented(after), Some(self.width_at(self.position)));
        self.kind = Kind::Indent;
    }

    fn infer_outdent(&mut self) {
        if self.is_in_indented_block() {
            self.kind = Kind::Outdent;
        }
    }
}

/// The regions.
impl<'a> Parser<'a> {
    fn region(&self) -> &Region<'a> {
        &self.regions[self.regions.len() - 1]
    }

    pub(super) fn width_at(&self, index: usize) -> Width<'a> {
        let token = self.token_at(index);
        Width(&self.lexed.text[token.line as usize..][..token.indentation as usize])
    }

    pub(super) fn region_width(&self) -> Width<'a> {
        self.region().width.unwrap_or_default()
    }

    fn nearest_width(&self) -> Width<'a> {
        self.regions.iter().rev().find_map(|region| region.width).unwrap_or_default()
    }

    pub(super) fn is_in_indented_block(&self) -> bool {
        self.regions.len() > 1 && self.region().is_indented()
    }

    pub(super) fn is_in_parentheses(&self) -> bool {
        self.region().enclosure == Enclosure::Parentheses
    }

    /// Whether this is a guard on lines of its own, which the next arrow ends.
    pub(super) fn is_in_indented_guard(&self) -> bool {
        let [.., outer, inner] = self.regions.as_slice() else { return false };
        outer.enclosure == Enclosure::CaseHeader && inner.is_indented()
    }

    fn open_region(&mut self, enclosure: Enclosure, width: Option<Width<'a>>) {
        self.regions.push(Region { enclosure, width, other_widths: FxHashSet::default() });
    }

    /// Leaves so many regions, and always that of the file.
    pub(super) fn close_regions(&mut self, left: usize) {
        self.regions.truncate(left.max(1));
    }

    /// Reads something that has no brackets around it as if it had.
    pub(super) fn in_region<T>(
        &mut self,
        enclosure: Enclosure,
        rule: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let outer = self.regions.len();
        let width = matches!(enclosure, Enclosure::Indented(_)).then(|| self.region_width());
        self.open_region(enclosure, width);
        let result = rule(self);
        self.close_regions(outer);
        result
    }
}

/// What the grammar tells the layout.
impl Parser<'_> {
    pub(super) fn skip_newlines(&mut self) {
        if self.kind.is_newline() {
            self.advance();
        }
    }

    /// Skips a line break, but no blank line, if the next line starts with a token of this kind.
    pub(super) fn skip_newline_before(&mut self, kind: Kind) {
        if self.kind == Kind::Newline && self.peek() == kind {
            self.advance();
        }
    }

    /// Lets a deeper line open a block here, as after `if (c)`.
    pub(super) fn allow_indent(&mut self) {
        if self.is_scala_3 && self.kind.is_newline() && self.region_width() < self.width_at(self.position) {
            self.indent(Kind::BlockColon);
        }
    }

    /// Reads the `(c)` of `if (c)`. A line break after it counts even in parentheses, so a block may follow.
    pub(super) fn before_block<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.is_in_parentheses() {
            self.in_region(Enclosure::Indented(Kind::OpenParen), rule)
        } else {
            rule(self)
        }
    }

    /// Ends an indented block at a token such as `else`, which cannot be a part of it.
    pub(super) fn allow_outdent(&mut self) {
        let is_in_list = || {
            let around = self.regions.iter().rfind(|region| !region.is_indented());
            around.is_some_and(|region| region.enclosure == Enclosure::Parentheses)
        };
        if self.kind.continues_statement() || (self.kind == Kind::Comma && is_in_list()) {
            self.infer_outdent();
        }
    }

    pub(super) fn close_indented_block(&mut self) -> Parsed<()> {
        self.allow_outdent();
        if self.kind == Kind::Case {
            self.infer_outdent();
        }
        self.expect(Kind::Outdent, "the end of the indented block")
    }

    /// Whether the current token is a colon that may come before an argument.
    pub(super) fn is_argument_colon(&self) -> bool {
        use Kind::*;

        let before = self.position.saturating_sub(1);
        self.is_scala_3
            && self.kind == Colon
            && match self.kind_at(before) {
                Name => self.text_at(before).starts_with(is_name_start),
                kind => matches!(kind, Backquoted | CloseParen | CloseBracket | This | Super | New),
            }
    }

    pub(super) fn is_last_on_line(&self, index: usize) -> bool {
        self.token_at(index + 1).starts_line() || self.kind_at(index + 1) == Kind::EndOfFile
    }

    /// Whether the token at `index` ends its line, and the next line is deeper than the current block.
    pub(super) fn is_before_deeper_line(&self, index: usize) -> bool {
        self.token_at(index + 1).starts_line() && self.region_width() < self.width_at(index + 1)
    }

    /// Moves over a colon at the end of a line, to the start of the block after it.
    pub(super) fn open_block_after_colon(&mut self) -> Parsed<()> {
        self.kind = Kind::BlockColon;
        self.advance();
        if matches!(self.kind, Kind::Indent | Kind::OpenBrace) {
            Ok(())
        } else {
            self.expected("an indented block after `:`")
        }
    }
}
