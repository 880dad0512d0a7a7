//! Sequences of statements: files, the bodies of classes, and blocks.

use super::recovery::error_term;
use super::terms::Location;
use super::{Failure, Parsed, Parser};
use crate::ast::{DefKind, Dialect, Item, Term, TermKind};
use crate::lexer::Kind;
use crate::limits::MOST_LOCAL_FUNCTIONS;

/// Operators that are never the name of a value, and so cannot start a statement.
const INFIX_ONLY: [&str; 12] = ["&&", "||", "&&&", "==>", "==", "!=", "<", "<=", ">", ">=", "++", "/"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    /// Also the body of a package.
    File,
    Template,
    Enum,
    /// In braces.
    Block,
    /// A block that the next `case` ends: it is indented, or follows an arrow.
    Unbraced,
}

impl Place {
    pub fn is_block(self) -> bool {
        matches!(self, Place::Block | Place::Unbraced)
    }
}

impl Parser<'_> {
    /// Reads statements until their region ends. One that fails leaves an error node.
    pub(super) fn statements(&mut self, place: Place) -> Vec<Item> {
        let outer_placeholders = std::mem::take(&mut self.placeholders);
        let first = self.position;
        let mut items = Vec::new();

        while self.reach_statement(place) {
            let (mark, count) = (self.mark(), items.len());
            let outcome =
                self.statement(place, &mut items).and_then(|()| self.end_statement(place, &mut items, count));
            if let Err(failure) = outcome {
                items.truncate(count);
                self.recover(failure, mark, place, &mut items);
            }
            if !matches!(items.last(), Some(Item::Template(_) | Item::Package(..) | Item::Extension(_))) {
                self.keep_one_error_since(mark);
                self.show_failed_members(mark, items.last_mut());
            }
        }

        if place.is_block() || self.misplaced_line.is_some() {
            self.check_sequence(place, first, &mut items);
        }
        self.placeholders = outer_placeholders;
        items
    }

    /// Moves over separators and end markers. False if no statement follows.
    fn reach_statement(&mut self, place: Place) -> bool {
        loop {
            if self.kind == Kind::End {
                self.shows(Dialect::Braceless);
                self.advance();
                // The label may be a keyword, but here it only ends the line.
                self.kind = Kind::Name;
            } else if !self.kind.is_separator() {
                self.allow_outdent();
                return !self.is_end_of_statements(place);
            }
            self.advance();
        }
    }

    fn is_end_of_statements(&self, place: Place) -> bool {
        self.kind.is_closer()
            || matches!(self.kind, Kind::Outdent | Kind::EndOfFile)
            || (self.kind == Kind::Case && place == Place::Unbraced)
    }

    fn statement(&mut self, place: Place, items: &mut Vec<Item>) -> Parsed<()> {
        if matches!(self.kind, Kind::Import | Kind::Export) {
            return self.imports(items);
        }
        if self.is_at_definition(place) {
            return self.nested(|parser| parser.definition(place, items));
        }
        if !self.starts_expression() && !matches!(self.kind, Kind::Implicit | Kind::Case) {
            return self.expected(if place.is_block() { "a statement" } else { "a definition" });
        }

        self.reading.signs.leading_operator |= self.token().starts_line()
            && INFIX_ONLY.iter().any(|operator| self.is_word(operator))
            && !self.peek().is_opener();

        let location = if place.is_block() { Location::Block } else { Location::Template };
        items.push(Item::Term(self.expression_in(location)?));
        Ok(())
    }

    /// Checks the statement that has given the `items` after the first `count`, and what follows it.
    fn end_statement(&mut self, place: Place, items: &mut Vec<Item>, count: usize) -> Parsed<()> {
        self.allow_outdent();
        let has_ended =
            self.kind.is_separator() || self.kind == Kind::End || self.is_end_of_statements(place);

        let failure = if let Some(error) = self.misplaced_line.take() {
            error.into()
        } else if !has_ended {
            self.failure_to_find("the end of the statement")
        } else if let Some(unbound) = self.placeholders.first() {
            Failure::new(
                unbound.name.span,
                "syntax error: this `_` is in no expression that could be a function",
            )
        } else {
            return Ok(());
        };

        Err(match items.drain(count..).next() {
            Some(header) => failure.in_body_of(header),
            None => failure,
        })
    }

    /// Reports what is wrong with the statements as a whole, which start with the token at `first`.
    fn check_sequence(&mut self, place: Place, first: usize, items: &mut Vec<Item>) {
        let span = self.span_from(self.token_at(first).start);
        if let Some(error) = self.misplaced_line.take() {
            self.report(error);
            let end = self.span_from(self.last_end);
            items.push(if place.is_block() { Item::Term(error_term(end)) } else { Item::Error(None, end) });
        }
        if !place.is_block() {
            return;
        }

        let functions =
            items.iter().filter(|item| matches!(item, Item::Def(def) if def.kind == DefKind::Def));
        let outcome = self.check_count(items.len(), first).and(self.check_limit(
            functions.count(),
            MOST_LOCAL_FUNCTIONS,
            "functions in one block",
            first,
        ));
        if let Err(failure) = outcome {
            self.report(failure.into_error());
            *items = vec![Item::Term(error_term(span))];
        }
    }

    /// Statements without braces around them. A single expression stands for itself.
    pub(super) fn unbraced_block(&mut self) -> Term {
        let (start, before) = (self.start(), self.last_end);
        let items = self.statements(Place::Unbraced);
        let span = self.span_from(if items.is_empty() { before } else { start });

        match <[Item; 1]>::try_from(items) {
            Ok([Item::Term(only)]) => only,
            Ok(other) => Term { kind: TermKind::Block(other.into()), span },
            Err(items) => Term { kind: TermKind::Block(items), span },
        }
    }

    /// Statements or cases, in braces or indented.
    pub(super) fn block(&mut self) -> Parsed<Term> {
        let start = self.start();
        let is_indented = self.kind == Kind::Indent;

        let kind = if self.peek() == Kind::Case {
            TermKind::Cases(self.cases()?)
        } else if is_indented {
            let body = self.in_block(|parser| Ok(parser.unbraced_block()))?;
            self.reading.signs.indented_block |=
                matches!(&body.kind, TermKind::Block(items) if items.len() > 1);
            return Ok(body);
        } else {
            TermKind::Block(self.in_block(|parser| Ok(parser.statements(Place::Block)))?)
        };
        Ok(self.term_from(start, kind))
    }
}
