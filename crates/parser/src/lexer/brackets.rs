//! Pairs the brackets. Where they do not pair, the indentation says which one is missing or too many, so
//! that the damage stays in one definition.

use margay_ir::Span;

use super::{Gap, Kind, Lexed, Token};
use crate::ast::SyntaxError;

const PAIRS: [(Kind, Kind); 4] = [
    (Kind::OpenParen, Kind::CloseParen),
    (Kind::OpenBracket, Kind::CloseBracket),
    (Kind::OpenBrace, Kind::CloseBrace),
    (Kind::InterpolationStart, Kind::InterpolationEnd),
];

/// An index in `PAIRS`.
const BRACES: usize = 2;

/// The index in `PAIRS` of what `kind` opens.
fn opens(kind: Kind) -> Option<usize> {
    PAIRS.iter().position(|pair| pair.0 == kind)
}

fn closes(kind: Kind) -> Option<usize> {
    PAIRS.iter().position(|pair| pair.1 == kind)
}

pub(super) fn pair(lexed: &mut Lexed) {
    if !link(&mut lexed.tokens) {
        Repair::run(lexed);
        let is_balanced = link(&mut lexed.tokens);
        debug_assert!(is_balanced);
    }
}

/// Tells each opener where it is closed. False if some bracket has no partner.
fn link(tokens: &mut [Token]) -> bool {
    let mut open = Vec::new();
    for index in 0..tokens.len() {
        if let Some(pair) = opens(tokens[index].kind) {
            open.push((index, pair));
        } else if let Some(pair) = closes(tokens[index].kind) {
            match open.pop() {
                Some((opener, own)) if own == pair => tokens[opener].closer = index as u32,
                _ => return false,
            }
        }
    }
    open.is_empty()
}

/// A token that the text lacks.
fn empty_after(last: Token, kind: Kind) -> Token {
    Token { kind, start: last.end, gap: Gap::SameLine, ..last }
}

struct Opener {
    token: Token,
    pair: usize,
    /// The indentation of the line on which its statement seems to start.
    margin: u32,
    /// Whether the first line inside it is deeper than that. If not, indentation says nothing about it.
    is_indented: Option<bool>,
}

struct Repair<'lexed, 'text> {
    lexed: &'lexed mut Lexed<'text>,
    open: Vec<Opener>,
    /// How many of each pair are in `open`.
    open_count: [usize; PAIRS.len()],
    /// For each pair, how many more openers than closers are still to be explained.
    excess: [isize; PAIRS.len()],
    /// The index of the first token of the current line.
    line_start: usize,
    /// The `margin` of a bracket that opens now.
    margin: u32,
}

impl Repair<'_, '_> {
    fn run(lexed: &mut Lexed) {
        let tokens = std::mem::take(&mut lexed.tokens);
        let count = |kind: Kind| tokens.iter().filter(|token| token.kind == kind).count().cast_signed();
        let excess = PAIRS.map(|(opener, closer)| count(opener) - count(closer));
        let margin = tokens.first().map_or(0, |first| first.indentation);
        let mut repair =
            Repair { lexed, open: Vec::new(), open_count: [0; PAIRS.len()], excess, line_start: 0, margin };

        for (index, &token) in tokens.iter().enumerate() {
            if token.starts_line() {
                repair.start_line(token);
            }
            if let Some(pair) = opens(token.kind) {
                repair.open.push(Opener { token, pair, margin: repair.margin, is_indented: None });
                repair.open_count[pair] += 1;
            } else if let Some(pair) = closes(token.kind) {
                repair.close(token, pair, tokens.get(index + 1));
                continue;
            } else if token.kind == Kind::EndOfFile {
                while repair.supply_closer() {}
            }
            repair.lexed.tokens.push(token);
        }
    }

    fn start_line(&mut self, first: Token) {
        if self.lacks_opening_brace(first) {
            self.supply_opening_brace();
        }
        self.line_start = self.lexed.tokens.len();
        if !matches!(first.kind, Kind::Extends | Kind::With | Kind::Colon | Kind::Equals) {
            self.margin = first.indentation;
        }

        while let Some(top) = self.open.last_mut() {
            let is_brace = top.token.kind == Kind::OpenBrace;
            // A brace with more on its line, as in `{ a + b`, is not the start of a flush body.
            let is_last = self.lexed.tokens.last().is_some_and(|last| last.start == top.token.start);
            let is_indented =
                *top.is_indented.get_or_insert(first.indentation > top.margin || !is_brace || !is_last);
            let is_at_margin = first.indentation == top.margin && closes(first.kind) != Some(top.pair);
            let is_new_statement = first.kind.starts_definition() || first.kind == Kind::At;
            let is_after_block = is_brace && first.kind == Kind::Dot;

            let has_ended =
                first.indentation < top.margin || (is_at_margin && (is_new_statement || is_after_block));
            if !(has_ended && is_indented && self.excess[top.pair] > 0) {
                break;
            }
            self.supply_closer();
        }
    }

    /// Whether `first` starts the members of a class whose header is the line before.
    fn lacks_opening_brace(&self, first: Token) -> bool {
        let line = &self.lexed.tokens[self.line_start..];
        let is_header = || {
            line.iter().any(|token| matches!(token.kind, Kind::Class | Kind::Object | Kind::Trait))
                && !line.iter().any(|token| matches!(token.kind, Kind::OpenBrace | Kind::Equals))
                && line.last().is_some_and(|last| last.kind.can_end_statement())
        };
        self.excess[BRACES] < 0
            && (first.kind.starts_definition() || first.kind == Kind::At)
            && first.indentation > self.margin
            && self.open.last().is_none_or(|top| top.pair == BRACES)
            && is_header()
    }

    fn supply_opening_brace(&mut self) {
        let Some(&last) = self.lexed.tokens.last() else { return };
        let span = Span { file: self.lexed.file, start: last.end, end: last.end };
        let message = "syntax error: expected `{` before the members on the next lines".into();
        self.lexed.problems.insert(last.end, SyntaxError { span, message });

        let token = empty_after(last, Kind::OpenBrace);
        self.lexed.tokens.extend([token, empty_after(last, Kind::Invalid)]);
        self.open.push(Opener { token, pair: BRACES, margin: self.margin, is_indented: Some(true) });
        self.open_count[BRACES] += 1;
        self.excess[BRACES] += 1;
    }

    fn close(&mut self, token: Token, pair: usize, next: Option<&Token>) {
        let is_one_too_many = self.excess[pair] < 0
            && self.open.last().is_some_and(|top| {
                let goes_on = next.is_some_and(|next| {
                    let closes_top = next.kind == Kind::CloseBrace && next.indentation == top.margin;
                    next.starts_line() && (next.indentation > top.margin || closes_top)
                });
                let is_too_deep = token.line != top.token.line
                    && top.is_indented == Some(true)
                    && if token.starts_line() { token.indentation > top.margin } else { goes_on };
                top.pair != pair || (token.kind == Kind::CloseBrace && is_too_deep)
            });
        if is_one_too_many || self.open_count[pair] == 0 {
            return self.refuse_closer(token, pair);
        }

        while self.open.last().is_some_and(|top| top.pair != pair) {
            self.supply_closer();
        }
        if let Some(opener) = self.open.pop() {
            self.open_count[pair] -= 1;
            self.margin = opener.margin;
        }
        self.lexed.tokens.push(token);
    }

    /// It joins the line before, since that is the statement which lacks an opener.
    fn refuse_closer(&mut self, token: Token, pair: usize) {
        self.excess[pair] += 1;
        self.report(token.start, token, "closes nothing; is an opening bracket missing?");
        self.lexed.tokens.push(Token { kind: Kind::Invalid, gap: Gap::SameLine, ..token });
    }

    /// Closes the innermost bracket here, with an `Invalid` token inside it. False if none is open.
    fn supply_closer(&mut self) -> bool {
        let (Some(opener), Some(&last)) = (self.open.pop(), self.lexed.tokens.last()) else { return false };
        self.open_count[opener.pair] -= 1;
        self.excess[opener.pair] -= 1;
        self.report(last.end, opener.token, "is never closed; is a closing bracket missing?");

        let empty = |kind: Kind| empty_after(last, kind);
        if opener.token.kind == Kind::OpenBrace {
            // The last statement in the braces is not to blame.
            self.lexed.tokens.push(empty(Kind::Semicolon));
        }
        self.lexed.tokens.extend([empty(Kind::Invalid), empty(PAIRS[opener.pair].1)]);
        true
    }

    fn report(&mut self, at: u32, bracket: Token, problem: &str) {
        let span = Span { file: self.lexed.file, start: bracket.start, end: bracket.end };
        let text = self.lexed.text;
        self.lexed.problems.entry(at).or_insert_with(|| SyntaxError {
            span,
            message: format!("syntax error: this `{}` {problem}", &text[span.range()]),
        });
    }
}
