//! Syntax errors: their messages, and where reading goes on after one.

use margay_ir::Span;

use super::{Parser, Place};
use crate::ast::{Ident, Item, SyntaxError, Term, TermKind};
use crate::lexer::Kind;
use crate::limits::DEEPEST_NESTING;

pub(super) type Parsed<T> = Result<T, Failure>;

/// Why a statement could not be read. It is boxed to keep the frames of the recursion small.
pub(super) struct Failure(Box<Details>);

struct Details {
    error: SyntaxError,
    /// The definition whose body failed, without that body.
    header: Option<Item>,
}

impl Failure {
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        SyntaxError { span, message: message.into() }.into()
    }

    pub fn into_error(self) -> SyntaxError {
        self.0.error
    }

    pub fn in_body_of(mut self, header: Item) -> Self {
        self.0.header = Some(header);
        self
    }

    /// For a failure in a definition that is itself only a part of the statement.
    pub fn map_header(mut self, enclose: impl FnOnce(Item) -> Item) -> Self {
        self.0.header = self.0.header.take().map(enclose);
        self
    }
}

impl From<SyntaxError> for Failure {
    fn from(error: SyntaxError) -> Self {
        Failure(Box::new(Details { error, header: None }))
    }
}

/// The state of the parser at the start of a statement.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    position: usize,
    regions: usize,
    reach: usize,
    errors: usize,
    failed_members: usize,
}

/// In characters, of a token in a message.
const LONGEST_QUOTATION: usize = 40;

impl Parser<'_> {
    /// Fails at the current token.
    pub(super) fn expected<T>(&self, wanted: &str) -> Parsed<T> {
        Err(self.failure_to_find(wanted))
    }

    pub(super) fn failure_to_find(&self, wanted: &str) -> Failure {
        let is_at_end = self.token().kind == Kind::EndOfFile;
        let is_at_line_end =
            self.kind.is_inferred() && self.token().starts_line() && self.kind != Kind::Indent;
        let first_line = self.text_at(self.position).lines().next().unwrap_or_default();

        let (span, found) = if is_at_end || is_at_line_end {
            let what = if is_at_end { "file" } else { "line" };
            (self.span_from(self.last_end), format!("the end of the {what}"))
        } else {
            let shown: String = first_line.trim_matches('`').chars().take(LONGEST_QUOTATION).collect();
            let span = Span { end: self.start() + first_line.len() as u32, ..self.span_at(self.position) };
            (span, format!("`{shown}`"))
        };
        Failure::new(span, format!("syntax error: expected {wanted}, found {found}"))
    }

    pub(super) fn fail<T>(&self, span: Span, problem: &str) -> Parsed<T> {
        Err(Failure::new(span, format!("syntax error: {problem}")))
    }

    /// Reads what has no place in the tree, and so none for an error node either.
    pub(super) fn discard<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<()> {
        let known = self.reading.errors.len();
        rule(self)?;
        self.reading.errors.drain(known..).next().map_or(Ok(()), |error| Err(error.into()))
    }

    pub(super) fn mark(&self) -> Mark {
        let regions = self.regions.len() - usize::from(self.kind == Kind::Indent);
        Mark {
            position: self.position,
            regions,
            reach: self.reach,
            errors: self.reading.errors.len(),
            failed_members: self.failed_members,
        }
    }

    /// Reports a failure, skips the rest of its statement, and leaves an error node in `items` for it.
    pub(super) fn recover(&mut self, failure: Failure, mark: Mark, place: Place, items: &mut Vec<Item>) {
        let Details { error, header } = *failure.0;
        let failed_at = self.position;
        self.close_regions(mark.regions);
        if self.reach > DEEPEST_NESTING {
            self.reach = mark.reach;
        }
        self.placeholders.clear();

        let end = self.end_of_statement(mark.position, place);
        // What the lexer found is the cause, and what the grammar missed is only its effect.
        let invalid =
            (failed_at..end).map(|index| self.token_at(index)).find(|token| token.kind == Kind::Invalid);
        let cause = invalid.and_then(|token| self.lexed.problems.get(&token.start)).cloned();
        let error = cause.or(self.misplaced_line.take()).unwrap_or(error);
        self.report(error);

        self.position = end;
        self.last_end = self.token_at(end.saturating_sub(1)).end;
        self.arrive(Kind::Invalid);

        let span = self.span_from(self.token_at(mark.position).start);
        let damaged = header.and_then(|header| with_error(header, span));
        let item = damaged.unwrap_or_else(|| match self.defined_name(mark.position, end) {
            None if place.is_block() => Item::Term(error_term(span)),
            name => Item::Error(name, span),
        });

        // The function around a block must show the error in a term.
        let needs_term = place.is_block() && matches!(item, Item::Error(..));
        self.failed_members += usize::from(!needs_term && !matches!(item, Item::Term(_) | Item::Def(_)));
        items.push(item);
        items.extend(needs_term.then(|| Item::Term(error_term(span))));
    }

    /// One mistake often shows twice, so there is one message for a line, and one for a limit.
    pub(super) fn report(&mut self, error: SyntaxError) {
        let is_repeated = self.reading.errors.last().is_some_and(|last| {
            let (one, other) = (last.span.start as usize, error.span.start as usize);
            let between = self.lexed.text.get(one.min(other)..one.max(other)).unwrap_or_default();
            (last.message == error.message && error.message.contains("the limit of"))
                || (between.len() < LONGEST_LINE && !between.contains('\n'))
        });
        if !is_repeated {
            self.reading.errors.push(error);
        }
    }

    /// Adds an error term to the body of `item`, if a member of some class inside it has failed.
    pub(super) fn show_failed_members(&self, mark: Mark, item: Option<&mut Item>) {
        if self.failed_members > mark.failed_members
            && let Some(Item::Def(def)) = item
            && let Some(body) = def.body.take()
        {
            let span = body.span;
            let statements = vec![Item::Term(body), Item::Term(error_term(Span { start: span.end, ..span }))];
            def.body = Some(Term { kind: TermKind::Block(statements), span });
        }
    }

    /// For a statement without members. An unpaired bracket is the likeliest cause of its other errors.
    pub(super) fn keep_one_error_since(&mut self, mark: Mark) {
        let errors = self.reading.errors.split_off(mark.errors);
        let cause = errors.into_iter().min_by_key(|error| !error.message.ends_with("bracket missing?"));
        self.reading.errors.extend(cause);
    }

    /// The index of the first token after the statement that starts at `first`, as far as the layout shows.
    fn end_of_statement(&self, first: usize, place: Place) -> usize {
        let start = self.token_at(first);
        let is_braced = !self.is_in_indented_block();

        // The statement may share its line with the brace before it, or be indented unlike its neighbours.
        let is_at_members_width =
            |index: usize| (!start.starts_line() && first > 0) || self.width_at(index) == self.region_width();

        let is_next_statement = |index: usize| {
            let (token, kind) = (self.token_at(index), self.kind_at(index));
            if !token.starts_line() {
                return token.line == start.line
                    && (kind == Kind::Semicolon || (kind == Kind::Case && place == Place::Unbraced));
            }

            let is_shallower = token.indentation < start.indentation;
            let is_aligned = token.indentation <= start.indentation;
            match kind {
                _ if is_shallower && !is_braced => true,
                Kind::Case => is_shallower || (is_aligned && matches!(place, Place::Enum | Place::Unbraced)),
                Kind::OpenBrace | Kind::Invalid => false,
                _ if kind.starts_definition() && is_braced && is_at_members_width(index) => true,
                _ => is_aligned && self.can_start_statement(kind) && !self.is_operator_at(index),
            }
        };

        let mut end = first;
        for index in self.siblings(first) {
            if index > first && index >= self.position && is_next_statement(index) {
                break;
            }
            end = self.after(index);
        }
        end.max(self.position)
    }

    /// The name that the statement from `first` to `end` was about to define.
    fn defined_name(&mut self, first: usize, end: usize) -> Option<Ident> {
        let is_keyword = |index: usize| {
            self.kind_at(index).is_definition_keyword()
                || (index == first && self.kind_at(index) == Kind::Case)
        };
        let keyword = self
            .siblings(first)
            .take_while(|&index| index < end && !matches!(self.kind_at(index), Kind::Equals | Kind::Arrow))
            .find(|&index| is_keyword(index))?;

        let name = keyword + 1;
        (name < end && self.kind_at(name).is_name())
            .then(|| Ident { name: self.spelling_at(name).as_ref().into(), span: self.span_at(name) })
    }
}

/// In bytes. Errors that are further apart are not compared, which keeps reporting linear.
const LONGEST_LINE: usize = 1000;

pub(super) fn error_term(span: Span) -> Term {
    Term { kind: TermKind::Error, span }
}

/// A definition with an error for its body, which ends where `whole` does. `None` if it has no body.
fn with_error(mut item: Item, whole: Span) -> Option<Item> {
    let replace = |body: &mut Option<Term>| {
        let start = body.as_ref()?.span.start.min(whole.end);
        *body = Some(error_term(Span { start, ..whole }));
        Some(())
    };

    match &mut item {
        Item::Def(def) => {
            replace(&mut def.body)?;
            def.span.end = whole.end;
        }
        Item::Destructure(definition) => {
            replace(&mut definition.value)?;
            definition.span.end = whole.end;
        }
        Item::Template(template) if template.has_body => {
            let start = template.span.end.min(whole.end);
            template.body.push(Item::Error(None, Span { start, ..whole }));
            template.span.end = whole.end;
        }
        Item::Extension(extension) => {
            let last = extension.members.pop()?;
            extension.members.push(with_error(last, whole)?);
            extension.span.end = whole.end;
        }
        Item::Package(_, Some(body)) => body.push(Item::Error(None, Span { start: whole.end, ..whole })),
        _ => return None,
    }
    Some(item)
}
