//! The expressions that need no parentheses next to an infix operator: names, calls and selections.

use super::operators::Operand;
use super::parameters::plain_param;
use super::terms::Location;
use super::{Parsed, Parser, Quotation};
use crate::ast::{ArgumentStyle, Arguments, Constant, Ident, Term, TermKind};
use crate::lexer::Kind;
use crate::limits::MOST_ARGUMENTS;

impl Parser<'_> {
    pub(super) fn term_operand(&mut self) -> Parsed<Operand<Term>> {
        self.operand(|parser| {
            if parser.is_at_prefix_operator() { parser.prefix_operation() } else { parser.simple_term() }
        })
    }

    fn is_at_prefix_operator(&mut self) -> bool {
        if !self.kind.is_name()
            || !matches!(self.text_at(self.position).trim_matches('`'), "-" | "+" | "!" | "~")
        {
            return false;
        }

        let is_joined = !self.is_last_on_line(self.position) || self.is_in_parentheses();
        let has_operand = self.peek().starts_operand() && is_joined;
        if has_operand && self.kind == Kind::Backquoted && !self.is_scala_3 {
            // Older compilers take it for a prefix operator in spite of the backquotes.
            self.doubt(self.span_at(self.position));
        }
        has_operand && self.kind == Kind::Name && !self.is_at_negative_number()
    }

    fn prefix_operation(&mut self) -> Parsed<Term> {
        let start = self.start();
        let name = format!("unary_{}", self.text_at(self.position)).into();
        self.advance();

        // The compilers would take the second sign of `- -x` for a name, and then find no such name.
        let operand = match self.is_at_prefix_operator() {
            true => self.nested(Self::prefix_operation)?,
            false => self.simple_term()?,
        };
        self.add_level()?;
        let span = self.span_from(start);
        Ok(Term { kind: TermKind::Select(Box::new(operand), Ident { name, span }), span })
    }

    pub(super) fn simple_term(&mut self) -> Parsed<Term> {
        let start = self.start();
        let takes_arguments = !matches!(self.kind, Kind::OpenBrace | Kind::Indent | Kind::New);
        let first = match self.kind {
            Kind::OpenParen => self.parenthesized(),
            Kind::OpenBrace | Kind::Indent => self.block(),
            _ => self.atom(),
        }?;
        self.suffixes(start, first, takes_arguments)
    }

    fn atom(&mut self) -> Parsed<Term> {
        let start = self.start();
        let kind = match self.kind {
            Kind::Symbol if self.quotation == Quotation::Splice => self.quoted_name(),
            _ if self.is_at_literal() => TermKind::Constant(self.literal()?),
            Kind::Name if self.is_at_splice() => self.splice()?,
            Kind::Name | Kind::Backquoted | Kind::This | Kind::Super => self.reference()?,
            Kind::Underscore => self.placeholder(),
            Kind::InterpolationStart => {
                let (prefix, texts, arguments) = self.interpolation(Self::interpolated_term)?;
                TermKind::Interpolated(prefix, texts, arguments)
            }
            Kind::New => TermKind::New(self.instance()?),
            Kind::Quote => self.quote(Quotation::Term)?,
            Kind::Xml => {
                self.advance();
                TermKind::Xml
            }
            Kind::Macro => {
                self.advance();
                TermKind::Macro(self.boxed_expression()?)
            }
            _ => return self.expected("an expression"),
        };
        Ok(self.term_from(start, kind))
    }

    fn interpolated_term(&mut self) -> Parsed<Term> {
        let start = self.start();
        let kind = match self.kind {
            Kind::OpenBrace => return self.nested(Self::block),
            Kind::This => self.reference()?,
            _ => TermKind::Name(self.ident()?),
        };
        Ok(self.term_from(start, kind))
    }

    /// A name, `this` or `super`, the last two with the class before them.
    fn reference(&mut self) -> Parsed<TermKind> {
        let mut class = None;
        if self.kind.is_name() {
            let name = self.take_as_ident();
            if self.kind != Kind::Dot || !matches!(self.peek(), Kind::This | Kind::Super) {
                return Ok(TermKind::Name(name));
            }
            self.advance();
            class = Some(name);
        }
        if self.skip(Kind::This) {
            return Ok(TermKind::This(class));
        }

        self.advance();
        let parent = self.super_qualifier()?;
        if self.kind != Kind::Dot {
            return self.expected("`.` after `super`");
        }
        Ok(TermKind::Super(class, parent))
    }

    /// The `T` of `super[T]`.
    pub(super) fn super_qualifier(&mut self) -> Parsed<Option<Ident>> {
        if !self.skip(Kind::OpenBracket) {
            return Ok(None);
        }
        let parent = self.ident()?;
        self.expect(Kind::CloseBracket, "`]`")?;
        Ok(Some(parent))
    }

    fn placeholder(&mut self) -> TermKind {
        let name = Ident { name: format!("_${}", self.start()).into(), span: self.span_at(self.position) };
        self.advance();
        self.placeholders.push(plain_param(name.clone(), None));
        TermKind::Name(name)
    }

    /// `()`, a tuple, or one expression in parentheses.
    pub(super) fn parenthesized(&mut self) -> Parsed<Term> {
        let start = self.start();
        let parts = self.enclosed_list(|parser| parser.expression_in(Location::Parentheses))?;
        Ok(self.tuple_of(start, parts))
    }

    fn tuple_of(&mut self, start: u32, parts: Vec<Term>) -> Term {
        let kind = match <[Term; 1]>::try_from(parts) {
            Ok([only]) => {
                if self.is_scala_3 && is_assignment_to_name(&only) {
                    // An assignment to Scala 3.3, and a named tuple to 3.7.
                    self.doubt(only.span);
                }
                return only;
            }
            Err(parts) if parts.is_empty() => TermKind::Constant(Constant::Unit),
            Err(parts) if self.is_scala_3 => {
                TermKind::Tuple(parts.into_iter().map(as_named_argument).collect())
            }
            Err(parts) => TermKind::Tuple(parts),
        };
        self.term_from(start, kind)
    }

    /// The selections, type arguments and arguments after `term`.
    pub(super) fn suffixes(&mut self, start: u32, mut term: Term, mut takes_arguments: bool) -> Parsed<Term> {
        loop {
            if takes_arguments && !self.is_scala_3 {
                self.skip_newline_before(Kind::OpenBrace);
            }

            let kind = match self.kind {
                Kind::Dot => {
                    self.advance();
                    if self.kind == Kind::Match && self.is_scala_3 {
                        self.match_on(start, term)?.kind
                    } else {
                        TermKind::Select(Box::new(term), self.ident()?)
                    }
                }
                Kind::OpenBracket => TermKind::TypeApply(Box::new(term), self.type_arguments()?),
                Kind::OpenParen if takes_arguments => TermKind::Apply(Box::new(term), self.arguments()?),
                Kind::OpenBrace if takes_arguments => with_argument(term, self.nested(Self::block)?),
                Kind::Colon if self.is_at_colon_argument() => with_argument(term, self.colon_argument()?),
                Kind::Underscore => {
                    self.advance();
                    TermKind::MethodValue(Box::new(term))
                }
                _ => return Ok(term),
            };
            self.add_level()?;
            term = self.term_from(start, kind);
            takes_arguments = true;
        }
    }

    /// In parentheses.
    pub(super) fn arguments(&mut self) -> Parsed<Arguments> {
        let opener = self.position;
        self.advance();

        let style = if self.skip_using() { ArgumentStyle::Using } else { ArgumentStyle::Plain };
        let terms = self.rest_of_list(opener, |parser| {
            let may_be_named = parser.kind.is_name();
            let argument = parser.expression_in(Location::Argument)?;
            Ok(if may_be_named { as_named_argument(argument) } else { argument })
        })?;
        self.check_limit(terms.len(), MOST_ARGUMENTS, "arguments", opener)?;
        Ok(Arguments { terms, style })
    }

    /// Recent releases of Scala 2.13 allow `f(using x)` too, but to older ones `using` is a name.
    fn skip_using(&mut self) -> bool {
        if !self.is_word("using") || !self.peek().starts_expression() {
            return false;
        }
        let may_be_name = self.peek().is_opener() || self.is_operator_at(self.position + 1);
        if may_be_name && !self.is_scala_3 {
            self.doubt(self.span_at(self.position));
            return false;
        }
        self.skip(Kind::Name)
    }
}

fn with_argument(callee: Term, argument: Term) -> TermKind {
    TermKind::Apply(Box::new(callee), Arguments { terms: vec![argument], style: ArgumentStyle::Plain })
}

fn is_assignment_to_name(term: &Term) -> bool {
    matches!(&term.kind, TermKind::Assign(target, _) if matches!(target.kind, TermKind::Name(_)))
}

/// As in the compilers, `name = value` is an assignment first, so `f(x = _)` is a lambda that assigns.
pub(super) fn as_named_argument(term: Term) -> Term {
    let kind = match term.kind {
        TermKind::Assign(target, value) => match target.kind {
            TermKind::Name(name) => TermKind::Named(name, value),
            _ => TermKind::Assign(target, value),
        },
        other => other,
    };
    Term { kind, span: term.span }
}
