//! Precedence and associativity, for the infix operators of terms, patterns and types alike.

use margay_ir::Span;

use super::{Parsed, Parser};
use crate::ast::{Ident, TypeTree};
use crate::lexer::Kind;
use crate::names::{has_disputed_precedence, precedence};

pub(super) struct Operand<T> {
    pub tree: T,
    /// With any parentheses around it.
    pub span: Span,
    /// Whether it is one pair of parentheses and what is directly in them, as in `a op (b, c)`.
    pub is_list: bool,
    /// The deepest level in it.
    reach: usize,
}

pub(super) struct Operator {
    pub name: Ident,
    /// As in `a op[T] b`.
    pub type_arguments: Vec<TypeTree>,
    pub precedence: u8,
    pub is_right_associative: bool,
}

type Join<T> = fn(&mut Parser, Operand<T>, Operator, Operand<T>) -> T;

/// The operators that still wait for their right operand, each with its left one.
pub(super) struct Operators<T> {
    waiting: Vec<(Operand<T>, Operator)>,
    join: Join<T>,
}

impl<T> Operators<T> {
    pub fn new(join: Join<T>) -> Self {
        Operators { waiting: Vec::new(), join }
    }

    /// Adds an operand and the operator after it.
    pub fn push(&mut self, parser: &mut Parser, operand: Operand<T>, next: Operator) -> Parsed<()> {
        let operand = self.reduce(parser, operand, |earlier| earlier.precedence > next.precedence)?;
        let is_peer = |earlier: &Operator| earlier.precedence == next.precedence;

        if let Some((_, earlier)) = self.waiting.last()
            && is_peer(earlier)
            && earlier.is_right_associative != next.is_right_associative
        {
            let problem = "left- and right-associative operators of one precedence need parentheses";
            return parser.fail(next.name.span, problem);
        }
        let operand =
            self.reduce(parser, operand, |earlier| is_peer(earlier) && !next.is_right_associative)?;
        self.waiting.push((operand, next));
        Ok(())
    }

    /// The whole operation, given its last operand.
    pub fn finish(&mut self, parser: &mut Parser, last: Operand<T>) -> Parsed<Operand<T>> {
        let whole = self.reduce(parser, last, |_| true)?;
        parser.reach = whole.reach;
        Ok(whole)
    }

    fn reduce(
        &mut self,
        parser: &mut Parser,
        mut right: Operand<T>,
        goes_first: impl Fn(&Operator) -> bool,
    ) -> Parsed<Operand<T>> {
        while let Some((left, operator)) = self.waiting.pop_if(|(_, operator)| goes_first(operator)) {
            parser.reach = left.reach.max(right.reach);
            parser.add_level()?;

            let span = Span { end: right.span.end, ..left.span };
            let tree = (self.join)(parser, left, operator, right);
            right = Operand { tree, span, is_list: false, reach: parser.reach };
        }
        Ok(right)
    }
}

impl Parser<'_> {
    /// How it binds depends on how it is spelt, so `$plus` binds like a word.
    pub(super) fn operator(&mut self) -> Operator {
        let spelling = self.spelling_at(self.position);
        let name = self.take_as_ident();
        if spelling.starts_with(has_disputed_precedence) {
            self.doubt(name.span);
        }
        Operator {
            name,
            type_arguments: Vec::new(),
            precedence: precedence(&spelling),
            is_right_associative: spelling.ends_with(':'),
        }
    }

    /// Reads an operand. Its levels are counted apart from those of the operands before it.
    pub(super) fn operand<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<Operand<T>> {
        let (first, start) = (self.position, self.start());
        let opens = self.kind == Kind::OpenParen;
        self.reach = self.depth;
        let tree = rule(self)?;

        let closer = self.after(first) - 1;
        let is_doubled = self.kind_at(first + 1) == Kind::OpenParen && self.after(first + 1) == closer;
        let is_list = opens && self.token_at(closer).end == self.last_end && !is_doubled;
        Ok(self.operand_from(start, tree, is_list))
    }

    pub(super) fn operand_from<T>(&self, start: u32, tree: T, is_list: bool) -> Operand<T> {
        Operand { tree, span: self.span_from(start), is_list, reach: self.reach }
    }
}
