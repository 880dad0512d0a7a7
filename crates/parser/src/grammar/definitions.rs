//! Packages, methods, values, type aliases and extensions.

use super::recovery::error_term;
use super::{Parsed, Parser, Place};
use crate::ast::{
    Alias, Def, DefKind, Destructure, Dialect, Extension, Ident, Item, Modifier, Modifiers, Term, TermKind,
    TypeKind, TypeTree,
};
use crate::lexer::Kind;

impl Parser<'_> {
    pub(super) fn is_at_definition(&self, place: Place) -> bool {
        match self.kind {
            Kind::At => true,
            Kind::Case => place == Place::Enum,
            Kind::Implicit => !self.is_at_implicit_lambda(),
            Kind::Name => self.is_at_extension() || self.soft_modifier(place).is_some(),
            kind => kind.starts_definition(),
        }
    }

    fn is_at_implicit_lambda(&self) -> bool {
        let after_params = self.kind_at(self.after(self.position + 1));
        (self.peek().is_name() || matches!(self.peek(), Kind::Underscore | Kind::OpenParen))
            && matches!(after_params, Kind::Arrow | Kind::Colon)
    }

    pub(super) fn definition(&mut self, place: Place, items: &mut Vec<Item>) -> Parsed<()> {
        let start = self.start();
        let modifiers = self.modifiers(place)?;
        if place == Place::File && matches!(self.kind, Kind::Def | Kind::Val | Kind::Var | Kind::Type) {
            self.shows(Dialect::Scala3);
        }

        let item = match self.kind {
            Kind::Def => self.method(start, modifiers),
            Kind::Val | Kind::Var => self.value(start, modifiers),
            Kind::Type => self.alias(start, modifiers),
            Kind::Class | Kind::Trait | Kind::Object | Kind::Enum => self.template(start, modifiers),
            Kind::Given => self.given(start, modifiers),
            Kind::Package if place == Place::File => self.package(start, modifiers),
            Kind::Case if place == Place::Enum => return self.enum_cases(start, modifiers, items),
            Kind::Name if self.is_at_extension() && self.start() == start => self.extension(),
            _ => self.expected("a definition"),
        }?;
        items.push(item);
        Ok(())
    }

    fn package(&mut self, start: u32, mut modifiers: Modifiers) -> Parsed<Item> {
        self.advance();
        if self.kind == Kind::Object {
            modifiers.words.push(Modifier::Package);
            return self.template(start, modifiers);
        }

        let path = self.separated(Kind::Dot, Self::ident)?;
        let body = match self.reach_body()? {
            Some(true) => Some(self.in_block(|parser| Ok(parser.statements(Place::File)))?),
            Some(false) => Some(Vec::new()),
            None => None,
        };
        Ok(Item::Package(path, body))
    }

    /// A definition whose name has just been read.
    pub(super) fn bare_def(&self, start: u32, name: Ident, kind: DefKind, modifiers: Modifiers) -> Box<Def> {
        Box::new(Def {
            name,
            kind,
            modifiers,
            type_params: Vec::new(),
            param_lists: Vec::new(),
            result: None,
            body: None,
            span: self.span_from(start),
            header_end: self.last_end,
        })
    }

    fn method(&mut self, start: u32, modifiers: Modifiers) -> Parsed<Item> {
        self.advance();
        let is_constructor = self.kind == Kind::This;
        let name = if is_constructor { self.take_as_ident() } else { self.ident()? };
        let mut def = self.bare_def(start, name, DefKind::Def, modifiers);

        // Since Scala 3.6, type parameters may also follow a list of parameters.
        loop {
            def.type_params.extend(self.type_params()?);
            def.param_lists.extend(self.param_lists()?);
            self.skip_newline_before(Kind::OpenBracket);
            if self.kind != Kind::OpenBracket || !self.is_scala_3 {
                break;
            }
        }
        def.header_end = self.last_end;
        def.result = self.declared_type()?;

        if def.result.is_some() || self.kind == Kind::Equals {
            return self.with_body(def);
        }
        if self.is_scala_3 {
            return self.expected("`:` or `=`");
        }

        def.result = Some(TypeTree { kind: TypeKind::Tuple(Vec::new()), span: def.name.span });
        self.skip_newline_before(Kind::OpenBrace);
        if self.kind == Kind::OpenBrace {
            return self.finish_def(def, Self::block);
        }
        def.span = self.span_from(start);
        Ok(Item::Def(def))
    }

    fn declared_type(&mut self) -> Parsed<Option<TypeTree>> {
        if self.skip(Kind::Colon) { self.type_tree().map(Some) } else { Ok(None) }
    }

    /// Reads `= body`, if that follows.
    pub(super) fn with_body(&mut self, mut def: Box<Def>) -> Parsed<Item> {
        if self.skip(Kind::Equals) {
            let body = if def.kind == DefKind::Var { Self::initial_value } else { Self::expression };
            return self.finish_def(def, body);
        }
        def.span = self.span_from(def.span.start);
        Ok(Item::Def(def))
    }

    fn finish_def(&mut self, mut def: Box<Def>, body: fn(&mut Self) -> Parsed<Term>) -> Parsed<Item> {
        let first = self.span_at(self.position);
        match body(self) {
            Ok(body) => {
                def.body = Some(body);
                def.span = self.span_from(def.span.start);
                Ok(Item::Def(def))
            }
            Err(failure) => {
                def.body = Some(error_term(first));
                Err(failure.in_body_of(Item::Def(def)))
            }
        }
    }

    /// The `_` of `var x: T = _` is kept as a name.
    fn initial_value(&mut self) -> Parsed<Term> {
        let value = self.expression()?;
        if !matches!(value.kind, TermKind::Name(_)) || !self.is_last_placeholder(&value) {
            return Ok(value);
        }
        self.placeholders.pop();
        Ok(Term { kind: TermKind::Name(Ident { name: "_".into(), span: value.span }), span: value.span })
    }

    fn value(&mut self, start: u32, modifiers: Modifiers) -> Parsed<Item> {
        let kind = if self.kind == Kind::Val { DefKind::Val } else { DefKind::Var };
        self.advance();
        if !self.is_at_plain_name() || self.peek() == Kind::Comma {
            return self.destructure(start, kind, modifiers);
        }

        let name = self.take_as_ident();
        let mut def = self.bare_def(start, name, kind, modifiers);
        def.result = self.declared_type()?;
        if def.result.is_none() && self.kind != Kind::Equals {
            return self.expected("`:` or `=`");
        }
        self.with_body(def)
    }

    fn is_at_plain_name(&self) -> bool {
        self.kind.is_name()
            && (matches!(self.peek(), Kind::Colon | Kind::Equals | Kind::Comma)
                || self.is_last_on_line(self.position))
    }

    fn destructure(&mut self, start: u32, kind: DefKind, modifiers: Modifiers) -> Parsed<Item> {
        let patterns = self.separated(Kind::Comma, |parser| match parser.is_at_plain_name() {
            true => parser.binder(),
            false => parser.nested(Self::untyped_pattern),
        })?;
        let ty = self.declared_type()?;
        let span = self.span_from(start);
        let mut definition = Box::new(Destructure { kind, modifiers, patterns, ty, value: None, span });

        if definition.ty.is_none() || self.kind == Kind::Equals {
            self.expect(Kind::Equals, "`=`")?;
            let first = self.span_at(self.position);
            match if kind == DefKind::Var { self.initial_value() } else { self.expression() } {
                Ok(value) => definition.value = Some(value),
                Err(failure) => {
                    definition.value = Some(error_term(first));
                    return Err(failure.in_body_of(Item::Destructure(definition)));
                }
            }
        }
        definition.span = self.span_from(start);
        Ok(Item::Destructure(definition))
    }

    pub(super) fn alias(&mut self, start: u32, modifiers: Modifiers) -> Parsed<Item> {
        self.advance();
        self.skip_newlines();
        let (name, type_params, bounds) = (self.ident()?, self.type_params()?, self.bounds()?);

        let mut ty = None;
        if self.kind == Kind::Equals {
            self.advance_joining();
            ty = Some(self.type_tree()?);
        }
        Ok(Item::Alias(Box::new(Alias {
            name,
            modifiers,
            type_params,
            bounds,
            ty,
            span: self.span_from(start),
        })))
    }

    fn is_at_extension(&self) -> bool {
        self.is_scala_3
            && self.is_word("extension")
            && matches!(self.peek(), Kind::OpenParen | Kind::OpenBracket)
    }

    fn extension(&mut self) -> Parsed<Item> {
        let start = self.start();
        self.advance();
        let (type_params, param_lists) = (self.type_params()?, self.param_lists()?);
        self.shows(Dialect::Scala3);
        let mut extension =
            Extension { type_params, param_lists, members: Vec::new(), span: self.span_from(start) };

        self.allow_indent();
        self.skip_newline_before(Kind::OpenBrace);
        if matches!(self.kind, Kind::Indent | Kind::OpenBrace) {
            extension.members = self.in_block(|parser| Ok(parser.statements(Place::Template)))?;
        } else if self.kind == Kind::Export {
            self.imports(&mut extension.members)?;
        } else if !self.is_at_definition(Place::Template) {
            return self.expected("the methods of the extension");
        } else if let Err(failure) =
            self.nested(|parser| parser.definition(Place::Template, &mut extension.members))
        {
            let enclose =
                |method| Item::Extension(Box::new(Extension { members: vec![method], ..extension }));
            return Err(failure.map_header(enclose));
        }
        Ok(Item::Extension(Box::new(Extension { span: self.span_from(start), ..extension })))
    }
}
