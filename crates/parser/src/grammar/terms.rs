//! Whole expressions: placeholders, assignments, ascriptions and infix operations.

use margay_ir::Span;

use super::operands::as_named_argument;
use super::operators::{Operand, Operator, Operators};
use super::{Parsed, Parser};
use crate::ast::{ArgumentStyle, Arguments, Dialect, Term, TermKind};
use crate::lexer::Kind;

/// Where an expression stands, which decides how far a lambda or a type in it extends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Location {
    /// A statement of a block.
    Block,
    /// A statement of a class or a file.
    Template,
    Argument,
    /// Also a part of a tuple.
    Parentheses,
    /// The lambda in `xs.map: x =>`.
    AfterColon,
    Elsewhere,
}

impl Parser<'_> {
    pub(super) fn term_from(&self, start: u32, kind: TermKind) -> Term {
        Term { kind, span: self.span_from(start) }
    }

    pub(super) fn starts_expression(&self) -> bool {
        self.kind.starts_expression() || (self.kind == Kind::Do && !self.is_scala_3)
    }

    pub(super) fn expression(&mut self) -> Parsed<Term> {
        self.expression_in(Location::Elsewhere)
    }

    pub(super) fn boxed_expression(&mut self) -> Parsed<Box<Term>> {
        self.expression().map(Box::new)
    }

    /// A full expression, which turns the placeholders in it into the parameters of a lambda.
    pub(super) fn expression_in(&mut self, location: Location) -> Parsed<Term> {
        let outer = self.placeholders.len();
        let term = self.nested(|parser| match parser.kind {
            _ if parser.is_at_lambda() => parser.lambda(location),
            _ if parser.is_at_control() => parser.control(),
            _ => {
                let first = parser.term_operand()?;
                parser.expression_after(first, location)
            }
        })?;
        Ok(self.bind_placeholders(term, outer))
    }

    /// A `_` that is the whole expression belongs to the next one out.
    fn bind_placeholders(&mut self, term: Term, outer: usize) -> Term {
        if self.placeholders.len() <= outer || self.is_last_placeholder(&term) {
            return term;
        }
        let params = self.placeholders.split_off(outer);
        Term { span: term.span, kind: TermKind::Lambda(params, Box::new(term)) }
    }

    pub(super) fn is_last_placeholder(&self, term: &Term) -> bool {
        match &term.kind {
            TermKind::Annotated(inner, _) | TermKind::Ascribe(inner, _) | TermKind::Spread(inner) => {
                self.is_last_placeholder(inner)
            }
            _ => self.placeholders.last().is_some_and(|last| term.is_name(&last.name.name)),
        }
    }

    /// The rest of an expression whose first operand has been read.
    pub(super) fn expression_after(&mut self, first: Operand<Term>, location: Location) -> Parsed<Term> {
        let start = first.span.start;
        let term = self.operations_after(first, location)?;

        match self.kind {
            Kind::Equals => self.assignment(start, term, location),
            Kind::Colon => self.ascription(start, term, location),
            Kind::Name if self.is_at_spread(location) => {
                self.advance();
                Ok(self.term_from(start, TermKind::Spread(Box::new(term))))
            }
            _ => Ok(term),
        }
    }

    fn assignment(&mut self, start: u32, target: Term, location: Location) -> Parsed<Term> {
        let is_assignable = match &target.kind {
            TermKind::Name(_) => true,
            // `given T = x` is no assignment to a postfix operation.
            TermKind::Select(receiver, _) => {
                !receiver.is_name("given") || self.kind_at(self.position - 2) == Kind::Dot
            }
            TermKind::Apply(_, arguments) => arguments.style != ArgumentStyle::Infix || !self.is_scala_3,
            _ => false,
        };
        if !is_assignable {
            return self.fail(self.span_at(self.position), "what is before this `=` cannot be assigned to");
        }

        self.advance();
        let value =
            if location == Location::Argument { self.expression_in(location)? } else { self.expression()? };
        Ok(self.term_from(start, TermKind::Assign(Box::new(target), Box::new(value))))
    }

    fn ascription(&mut self, start: u32, value: Term, location: Location) -> Parsed<Term> {
        self.advance();
        self.add_level()?;

        if self.kind == Kind::Underscore && self.is_word_at(self.position + 1, "*") {
            self.advance();
            self.advance();
            return Ok(self.term_from(start, TermKind::Spread(Box::new(value))));
        }
        if self.kind == Kind::At {
            let annotations = self.annotations()?;
            return Ok(self.term_from(start, TermKind::Annotated(Box::new(value), annotations)));
        }

        let takes_arrow = matches!(location, Location::Argument | Location::Parentheses)
            || (location == Location::Elsewhere && !self.is_scala_3);
        let ty = if takes_arrow { self.type_tree()? } else { self.infix_type()? };
        if self.kind.is_arrow() && location == Location::Block {
            return self.lambda_with_bare_type(start, value, ty);
        }

        if matches!(value.kind, TermKind::Name(_))
            && self.is_last_placeholder(&value)
            && let Some(param) = self.placeholders.last_mut().filter(|param| param.ty.is_none())
        {
            param.ty = Some(ty);
            return Ok(self.term_from(start, value.kind));
        }
        Ok(self.term_from(start, TermKind::Ascribe(Box::new(value), Box::new(ty))))
    }

    /// Whether this is the star of `f(xs*)`.
    fn is_at_spread(&self, location: Location) -> bool {
        self.is_scala_3 && location == Location::Argument && self.is_at_last_star()
    }

    pub(super) fn is_at_last_star(&self) -> bool {
        self.is_word("*") && matches!(self.peek(), Kind::CloseParen | Kind::Comma)
    }

    /// Operators and `match`es, without an assignment, an ascription or a lambda.
    pub(super) fn operations(&mut self) -> Parsed<Term> {
        self.nested(|parser| {
            let first = parser.term_operand()?;
            parser.operations_after(first, Location::Elsewhere)
        })
    }

    fn operations_after(&mut self, mut last: Operand<Term>, location: Location) -> Parsed<Term> {
        let mut operators = Operators::new(infix_call);
        loop {
            if self.kind.is_name() && !self.is_at_spread(location) {
                last = self.operation(&mut operators, last)?;
            } else if self.kind == Kind::Match {
                let scrutinee = operators.finish(self, last)?;
                let start = scrutinee.span.start;
                let whole = self.match_on(start, scrutinee.tree)?;
                last = self.operand_from(start, whole, false);
            } else {
                return Ok(operators.finish(self, last)?.tree);
            }
        }
    }

    /// Reads an operator, and gives the operand after it. A postfix operation is itself that operand.
    fn operation(&mut self, operators: &mut Operators<Term>, left: Operand<Term>) -> Parsed<Operand<Term>> {
        let is_spaced_symbol = self.is_operator_at(self.position) && self.last_end < self.start();
        let mut operator = self.operator();
        if self.kind == Kind::OpenBracket && !self.is_scala_3 {
            operator.type_arguments = self.type_arguments()?;
        }
        if self.kind == Kind::Newline && self.peek().starts_expression() {
            self.advance();
        }

        if self.is_at_colon_argument() {
            operators.push(self, left, operator)?;
            return self.operand(Self::colon_argument);
        }
        if self.starts_expression() || (self.is_scala_3 && is_spaced_symbol && !self.allows_postfix) {
            operators.push(self, left, operator)?;
            return self.term_operand();
        }

        let receiver = operators.finish(self, left)?;
        self.add_level()?;
        let start = receiver.span.start;
        let whole = selection(receiver.tree, operator, self.span_from(start));
        Ok(self.operand_from(start, whole, false))
    }

    pub(super) fn match_on(&mut self, start: u32, scrutinee: Term) -> Parsed<Term> {
        self.advance();
        if self.kind == Kind::Indent {
            self.shows(Dialect::Braceless);
        }
        let cases = self.cases()?;
        self.add_level()?;
        Ok(self.term_from(start, TermKind::Match(Box::new(scrutinee), cases)))
    }
}

fn selection(receiver: Term, operator: Operator, span: Span) -> Term {
    let method = Term { kind: TermKind::Select(Box::new(receiver), operator.name), span };
    if operator.type_arguments.is_empty() {
        return method;
    }
    Term { kind: TermKind::TypeApply(Box::new(method), operator.type_arguments), span }
}

fn infix_call(parser: &mut Parser, left: Operand<Term>, operator: Operator, right: Operand<Term>) -> Term {
    let span = Span { end: right.span.end, ..left.span };
    let (receiver, terms) = match right.tree.kind {
        _ if operator.is_right_associative => (right.tree, vec![left.tree]),
        TermKind::Tuple(parts) if right.is_list => {
            if parser.is_scala_3 && parts.iter().any(|part| matches!(part.kind, TermKind::Named(..))) {
                // Named arguments to Scala 3.3, and a named tuple to 3.7.
                parser.doubt(right.span);
            }
            (left.tree, parts.into_iter().map(as_named_argument).collect())
        }
        TermKind::Assign(..) if right.is_list => (left.tree, vec![as_named_argument(right.tree)]),
        _ => (left.tree, vec![right.tree]),
    };

    let method = selection(receiver, operator, span);
    Term { kind: TermKind::Apply(Box::new(method), Arguments { terms, style: ArgumentStyle::Infix }), span }
}
