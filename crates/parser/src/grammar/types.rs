//! Types.

use margay_ir::Span;

use super::layout::Enclosure;
use super::operators::{Operand, Operator, Operators};
use super::{Parsed, Parser, Place};
use crate::ast::{Constructor, Dialect, Ident, Item, TypeKind, TypeTree};
use crate::lexer::Kind;

impl Parser<'_> {
    pub(super) fn type_from(&self, start: u32, kind: TypeKind) -> TypeTree {
        TypeTree { kind, span: self.span_from(start) }
    }

    pub(super) fn type_tree(&mut self) -> Parsed<TypeTree> {
        self.nested(|parser| match parser.kind {
            Kind::OpenBracket if parser.is_scala_3 => parser.type_with_params(),
            Kind::OpenParen if parser.kind_at(parser.after(parser.position)).is_arrow() => {
                let start = parser.start();
                let params = parser.enclosed_list(Self::labelled_type)?;
                parser.function_type(start, params)
            }
            _ => {
                let start = parser.start();
                let first = parser.type_operations(false)?;
                parser.type_after(start, first)
            }
        })
    }

    fn type_after(&mut self, start: u32, first: TypeTree) -> Parsed<TypeTree> {
        let kind = match self.kind {
            Kind::Arrow | Kind::ContextArrow => return self.function_type(start, vec![first]),
            Kind::Match if self.is_scala_3 => {
                self.advance();
                TypeKind::Match(Box::new(first), self.in_block(Self::type_cases)?)
            }
            Kind::ForSome if !self.is_scala_3 => {
                self.advance();
                TypeKind::Existential(Box::new(first), self.refinement()?)
            }
            _ => return Ok(first),
        };
        self.add_level()?;
        Ok(self.type_from(start, kind))
    }

    /// `[A] =>> T` or `[A] => T`.
    fn type_with_params(&mut self) -> Parsed<TypeTree> {
        let start = self.start();
        let params = self.type_params()?;
        let kind = match self.kind {
            Kind::TypeLambdaArrow => TypeKind::Lambda,
            Kind::Arrow => TypeKind::Polymorphic,
            _ => return self.expected("`=>>` or `=>`"),
        };
        self.advance_joining();
        let body = self.type_tree()?;
        Ok(self.type_from(start, kind(params, Box::new(body))))
    }

    /// From the arrow on.
    fn function_type(&mut self, start: u32, params: Vec<TypeTree>) -> Parsed<TypeTree> {
        let kind = if self.kind == Kind::Arrow { TypeKind::Function } else { TypeKind::ContextFunction };
        self.advance_joining();
        let result = self.type_tree()?;
        Ok(self.type_from(start, kind(params, Box::new(result))))
    }

    fn type_cases(&mut self) -> Parsed<Vec<(TypeTree, TypeTree)>> {
        let first = self.position;
        let mut cases = Vec::new();
        while self.kind == Kind::Case || cases.is_empty() {
            let pattern = self.in_region(Enclosure::CaseHeader, |parser| {
                parser.expect(Kind::Case, "`case`")?;
                parser.infix_type()
            })?;
            if self.kind != Kind::Arrow {
                return self.expected("`=>`");
            }
            self.advance_joining();
            cases.push((pattern, self.type_tree()?));

            while self.kind.is_separator() {
                self.advance();
            }
        }
        self.check_count(cases.len(), first)?;
        Ok(cases)
    }

    /// `T`, `=> T` or `T*`.
    pub(super) fn param_type(&mut self) -> Parsed<TypeTree> {
        let start = self.start();
        let is_by_name = self.kind == Kind::Arrow;
        if is_by_name {
            self.advance_joining();
        }

        let inner_start = self.start();
        let mut ty = self.type_tree()?;
        if self.skip_word("*") {
            ty = self.type_from(inner_start, TypeKind::Repeated(Box::new(ty)));
        }
        Ok(if is_by_name { self.type_from(start, TypeKind::ByName(Box::new(ty))) } else { ty })
    }

    /// A part of a tuple type, or a parameter of a function type. It may have a name.
    fn labelled_type(&mut self) -> Parsed<TypeTree> {
        if self.is_scala_3
            && self.is_word("erased")
            && self.peek().is_name()
            && !self.is_operator_at(self.position + 1)
        {
            self.advance();
        }
        if self.is_scala_3 && self.kind.is_name() && self.peek() == Kind::Colon {
            self.type_after_label()
        } else {
            self.param_type()
        }
    }

    fn type_after_label(&mut self) -> Parsed<TypeTree> {
        let name = self.take_as_ident();
        self.advance_joining();
        let ty = self.param_type()?;
        Ok(self.type_from(name.span.start, TypeKind::Labelled(name, Box::new(ty))))
    }

    pub(super) fn type_arguments(&mut self) -> Parsed<Vec<TypeTree>> {
        if self.peek() == Kind::CloseBracket {
            self.advance();
            return self.expected("a type");
        }
        self.enclosed_list(|parser| match parser.peek() {
            Kind::Equals if parser.is_scala_3 && parser.kind.is_name() => parser.type_after_label(),
            _ => parser.type_tree(),
        })
    }

    /// A type without an arrow, a `match` or a `forSome`.
    pub(super) fn infix_type(&mut self) -> Parsed<TypeTree> {
        self.nested(|parser| parser.type_operations(false))
    }

    /// `Ordering`, or `Ordering as name`, which is labelled with that name.
    pub(super) fn context_bound(&mut self) -> Parsed<TypeTree> {
        let start = self.start();
        if !self.is_scala_3 || self.kind == Kind::OpenBracket {
            return self.type_tree();
        }

        let first = self.nested(|parser| parser.type_operations(true))?;
        let ty = self.type_after(start, first)?;
        if !self.skip_word("as") {
            return Ok(ty);
        }
        let name = self.ident()?;
        Ok(self.type_from(start, TypeKind::Labelled(name, Box::new(ty))))
    }

    fn type_operations(&mut self, stops_at_as: bool) -> Parsed<TypeTree> {
        let first = self.operand(Self::compound_type)?;
        self.type_operations_after(first, Self::compound_type, stops_at_as)
    }

    pub(super) fn type_operations_after(
        &mut self,
        mut last: Operand<TypeTree>,
        operand: fn(&mut Self) -> Parsed<TypeTree>,
        stops_at_as: bool,
    ) -> Parsed<TypeTree> {
        let mut operators = Operators::new(infix_type);
        while self.kind.is_name() && self.peek().starts_type() && !(stops_at_as && self.is_word("as")) {
            let mut operator = self.operator();
            if !self.is_scala_3 {
                // All the operators of types bind alike in Scala 2.
                operator.precedence = 0;
            }
            self.skip_newlines();
            operators.push(self, last, operator)?;
            last = self.operand(operand)?;
        }
        Ok(operators.finish(self, last)?.tree)
    }

    /// `A with B { members }`.
    pub(super) fn compound_type(&mut self) -> Parsed<TypeTree> {
        let (first, start) = (self.position, self.start());
        let mut parts = Vec::new();
        if self.kind != Kind::OpenBrace {
            parts.push(self.annotated_type()?);
            while self.kind == Kind::With {
                self.advance_joining();
                parts.push(self.annotated_type()?);
            }
            self.check_count(parts.len(), first)?;
        }

        while self.reach_refinement()? {
            let members = self.refinement()?;
            self.add_level()?;
            parts = vec![self.type_from(start, TypeKind::Compound(parts, members))];
        }
        let ty = match <[TypeTree; 1]>::try_from(parts) {
            Ok([only]) => only,
            Err(parts) => self.type_from(start, TypeKind::Compound(parts, Vec::new())),
        };
        if self.is_at_captures() { self.capturing_type(start, ty) } else { Ok(ty) }
    }

    /// Whether this is the `^` of `T^` or `T^{a, b}`, and no infix operator.
    fn is_at_captures(&self) -> bool {
        self.is_scala_3
            && self.is_word("^")
            && self.last_end == self.start()
            && (self.peek() == Kind::OpenBrace
                || !self.peek().starts_type()
                || self.is_last_on_line(self.position)
                || self.is_operator_at(self.position + 1))
    }

    /// What a value captures has no effect when it runs, so it is kept only as an annotation `^`.
    fn capturing_type(&mut self, start: u32, ty: TypeTree) -> Parsed<TypeTree> {
        let sign = self.take_as_ident();
        self.skip_capture_set()?;
        let name = self.type_from(sign.span.start, TypeKind::Named(vec![sign], Vec::new()));
        let annotation = Constructor { ty: name, arguments: Vec::new() };
        Ok(self.type_from(start, TypeKind::Annotated(Box::new(ty), vec![annotation])))
    }

    fn skip_capture_set(&mut self) -> Parsed<()> {
        if self.kind == Kind::OpenBrace && self.last_end == self.start() {
            self.discard(|parser| parser.enclosed_list(Self::expression))?;
        }
        Ok(())
    }

    /// Moves to the start of a refinement, if one follows.
    fn reach_refinement(&mut self) -> Parsed<bool> {
        if !self.is_scala_3 {
            self.skip_newline_before(Kind::OpenBrace);
        } else if self.is_argument_colon()
            && self.is_last_on_line(self.position)
            && self.peek().is_definition_keyword()
        {
            self.shows(Dialect::Braceless);
            self.open_block_after_colon()?;
            return Ok(true);
        }
        Ok(self.kind == Kind::OpenBrace)
    }

    fn refinement(&mut self) -> Parsed<Vec<Item>> {
        // Or else `def f: Int { 1 }` would pass for a declaration.
        let first = self.peek();
        if self.kind == Kind::OpenBrace
            && !first.is_definition_keyword()
            && !matches!(first, Kind::CloseBrace | Kind::Semicolon)
        {
            return self.fail(
                self.span_at(self.position),
                "expected declarations in the braces after a type; is an `=` missing?",
            );
        }

        let members =
            self.nested(|parser| parser.in_block(|parser| Ok(parser.statements(Place::Template))))?;
        let span_if_code = |member: &Item| match member {
            Item::Term(term) => Some(term.span),
            Item::Def(def) => def.body.as_ref().map(|_| def.span),
            _ => None,
        };
        match members.iter().find_map(span_if_code) {
            Some(span) => {
                self.fail(span, "expected only declarations in the braces after a type; is an `=` missing?")
            }
            None => Ok(members),
        }
    }

    pub(super) fn annotated_type(&mut self) -> Parsed<TypeTree> {
        let start = self.start();
        let ty = self.simple_type()?;
        if self.kind != Kind::At {
            return Ok(ty);
        }
        let annotations = self.annotations()?;
        Ok(self.type_from(start, TypeKind::Annotated(Box::new(ty), annotations)))
    }

    pub(super) fn simple_type(&mut self) -> Parsed<TypeTree> {
        let start = self.start();
        let mut ty = self.type_atom()?;
        loop {
            let kind = match self.kind {
                Kind::OpenBracket => match ty.kind {
                    TypeKind::Named(path, none) if none.is_empty() => {
                        TypeKind::Named(path, self.type_arguments()?)
                    }
                    _ => TypeKind::Applied(Box::new(ty), self.type_arguments()?),
                },
                Kind::Hash => {
                    self.advance();
                    TypeKind::Projection(Box::new(ty), self.ident()?)
                }
                _ => return Ok(ty),
            };
            if !matches!(kind, TypeKind::Named(..)) {
                self.add_level()?;
            }
            ty = self.type_from(start, kind);
        }
    }

    fn type_atom(&mut self) -> Parsed<TypeTree> {
        let start = self.start();
        let kind = match self.kind {
            _ if self.is_at_literal() => TypeKind::Literal(self.literal()?),
            _ if self.is_at_wildcard_type() => self.wildcard_type()?,
            Kind::OpenParen => match <[TypeTree; 1]>::try_from(self.enclosed_list(Self::labelled_type)?) {
                Ok([only]) if !matches!(only.kind, TypeKind::Labelled(..)) => return Ok(only),
                Ok(labelled) => TypeKind::Tuple(labelled.into()),
                Err(parts) if parts.is_empty() => return self.expected("`=>` after `()`"),
                Err(parts) => TypeKind::Tuple(parts),
            },
            Kind::Name | Kind::Backquoted | Kind::This | Kind::Super => {
                let path = self.path()?;
                if self.skip(Kind::Dot) {
                    self.expect(Kind::Type, "a name or `type`")?;
                    TypeKind::Singleton(path)
                } else {
                    TypeKind::Named(path, Vec::new())
                }
            }
            _ => return self.expected("a type"),
        };
        Ok(self.type_from(start, kind))
    }

    /// `_` or `?`. Type lambdas are also written with `+_` and `-_`.
    fn is_at_wildcard_type(&self) -> bool {
        self.kind == Kind::Underscore
            || (self.is_word("?") && !matches!(self.peek(), Kind::OpenBracket | Kind::Dot))
            || (self.peek() == Kind::Underscore && (self.is_word("+") || self.is_word("-")))
    }

    fn wildcard_type(&mut self) -> Parsed<TypeKind> {
        let _ = self.skip_word("+") || self.skip_word("-");
        self.advance();
        let bounds = self.subtype_bounds()?;
        Ok(TypeKind::Wildcard(bounds.lower.map(Box::new), bounds.upper.map(Box::new)))
    }

    /// `a.b.c`, in which `this` and `super` are names. It stops at a dot before anything else.
    pub(super) fn path(&mut self) -> Parsed<Vec<Ident>> {
        let is_part = |kind: Kind| kind.is_name() || matches!(kind, Kind::This | Kind::Super);
        if !is_part(self.kind) {
            return self.expected("a name");
        }

        let first = self.position;
        let mut path = Vec::new();
        loop {
            let is_super = self.kind == Kind::Super;
            let mut part = self.take_as_ident();
            if is_super && let Some(parent) = self.super_qualifier()? {
                part = Ident {
                    name: format!("super[{}]", parent.name).into(),
                    span: self.span_from(part.span.start),
                };
            }
            path.push(part);

            if self.kind != Kind::Dot || !is_part(self.peek()) {
                self.check_count(path.len(), first)?;
                return Ok(path);
            }
            self.advance();
        }
    }
}

fn infix_type(
    _: &mut Parser,
    left: Operand<TypeTree>,
    operator: Operator,
    right: Operand<TypeTree>,
) -> TypeTree {
    let span = Span { end: right.span.end, ..left.span };
    TypeTree { kind: TypeKind::Named(vec![operator.name], vec![left.tree, right.tree]), span }
}
