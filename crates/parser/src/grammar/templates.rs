//! Classes, traits, objects, enums, and what follows `new`.

use margay_ir::Span;

use super::parameters::plain_param;
use super::{Parsed, Parser, Place};
use crate::ast::{Constructor, Dialect, Ident, Item, Modifiers, Param, Template, TemplateKind, TypeKind};
use crate::lexer::Kind;

/// In bytes. Each case of `@a case A, B` gets a copy of its annotations, which must not multiply the tree.
const LONGEST_SHARED_MODIFIERS: usize = 200;

impl Parser<'_> {
    /// One that has only a name so far.
    pub(super) fn bare_template(
        &self,
        start: u32,
        name: Ident,
        kind: TemplateKind,
        modifiers: Modifiers,
    ) -> Box<Template> {
        Box::new(Template {
            name,
            kind,
            modifiers,
            type_params: Vec::new(),
            constructor_modifiers: Modifiers::default(),
            param_lists: Vec::new(),
            parents: Vec::new(),
            derives: Vec::new(),
            self_type: None,
            body: Vec::new(),
            has_body: false,
            span: Span { start, ..self.span_from(start) },
        })
    }

    pub(super) fn template(&mut self, start: u32, modifiers: Modifiers) -> Parsed<Item> {
        let kind = match self.kind {
            Kind::Class => TemplateKind::Class,
            Kind::Trait => TemplateKind::Trait,
            Kind::Enum => TemplateKind::Enum,
            _ => TemplateKind::Object,
        };
        self.advance();
        let name = self.ident()?;
        if kind == TemplateKind::Enum {
            self.shows(Dialect::Scala3);
        }

        let mut template = self.bare_template(start, name, kind, modifiers);
        self.template_header(&mut template)?;
        self.template_body(&mut template)?;
        Ok(Item::Template(template))
    }

    /// From the type parameters to `derives`.
    fn template_header(&mut self, template: &mut Template) -> Parsed<()> {
        if template.kind != TemplateKind::Object {
            template.type_params = self.type_params()?;
            template.constructor_modifiers = self.constructor_modifiers()?;
            template.param_lists = self.param_lists()?;
        }
        if self.skip(Kind::Extends) || (template.kind == TemplateKind::Trait && self.skip(Kind::Subtype)) {
            self.parents(template)?;
        }

        if self.is_scala_3 && self.kind.is_newline() && self.is_word_at(self.position, "derives") {
            self.advance();
        }
        if self.is_scala_3 && self.skip_word("derives") {
            self.shows(Dialect::Scala3);
            template.derives = self.separated(Kind::Comma, |parser| {
                let start = parser.start();
                let path = parser.path()?;
                Ok(parser.type_from(start, TypeKind::Named(path, Vec::new())))
            })?;
        }
        template.span = self.span_from(template.span.start);
        Ok(())
    }

    /// In Scala 2, braces may come first. They hold early definitions, or else the body.
    fn parents(&mut self, template: &mut Template) -> Parsed<()> {
        if self.kind == Kind::OpenBrace {
            self.members(template)?;
            if self.is_scala_3 || !self.skip(Kind::With) {
                return Ok(());
            }
        }

        let first = self.position;
        let takes_commas = self.is_scala_3 && template.kind != TemplateKind::Anonymous;
        template.parents.push(self.constructor()?);
        while self.kind == Kind::With || (takes_commas && self.kind == Kind::Comma) {
            self.advance_joining();
            template.parents.push(self.constructor()?);
        }
        self.check_count(template.parents.len(), first)
    }

    pub(super) fn constructor(&mut self) -> Parsed<Constructor> {
        let ty = self.nested(Self::annotated_type)?;
        let mut arguments = Vec::new();
        while self.kind == Kind::OpenParen {
            arguments.push(self.arguments()?);
        }
        Ok(Constructor { ty, arguments })
    }

    /// Moves to the start of a body, if there is one, and says whether it has a block to read.
    pub(super) fn reach_body(&mut self) -> Parsed<Option<bool>> {
        if !(self.is_scala_3 && self.kind == Kind::Colon && self.is_last_on_line(self.position)) {
            self.skip_newline_before(Kind::OpenBrace);
            return Ok((self.kind == Kind::OpenBrace).then_some(true));
        }

        self.shows(Dialect::Braceless);
        if self.is_end_marker(self.position + 1) {
            // The colon ends the statement, as a closing brace would.
            self.kind = Kind::Name;
            self.advance();
            return Ok(Some(false));
        }
        self.open_block_after_colon()?;
        Ok(Some(true))
    }

    /// Reads the body, if there is one, and ends the span.
    pub(super) fn template_body(&mut self, template: &mut Template) -> Parsed<()> {
        let is_complete = template.has_body && template.parents.is_empty();
        if !is_complete && let Some(has_block) = self.reach_body()? {
            template.has_body = true;
            if has_block {
                self.members(template)?;
            }
        }
        template.span = self.span_from(template.span.start);
        Ok(())
    }

    pub(super) fn members(&mut self, template: &mut Template) -> Parsed<()> {
        let place = if template.kind == TemplateKind::Enum { Place::Enum } else { Place::Template };
        template.has_body = true;
        self.in_block(|parser| {
            template.self_type = parser.self_type()?;
            template.body.extend(parser.statements(place));
            Ok(())
        })
    }

    fn self_type(&mut self) -> Parsed<Option<Param>> {
        if !self.is_at_self_type() {
            return Ok(None);
        }
        let name = self.take_as_ident();
        let ty = if self.skip(Kind::Colon) { Some(self.infix_type()?) } else { None };
        if self.kind != Kind::Arrow {
            return self.expected("`=>`");
        }
        self.advance_joining();
        Ok(Some(plain_param(name, ty)))
    }

    fn is_at_self_type(&self) -> bool {
        use Kind::*;

        let is_in_type =
            |kind: Kind| kind.starts_type() || matches!(kind, Dot | With | Hash | OpenBracket | At | Type);
        let is_before_arrow = || {
            let mut kinds = self.siblings(self.position + 2).map(|index| self.kind_at(index));
            kinds.find(|&kind| !is_in_type(kind)) == Some(Arrow)
        };
        let opens_block = || {
            self.is_scala_3
                && self.kind.is_name()
                && self.is_last_on_line(self.position + 1)
                && self.width_at(self.position) < self.width_at(self.position + 2)
        };

        (self.kind.is_name() || matches!(self.kind, This | Underscore))
            && (self.peek() == Arrow || (self.peek() == Colon && !opens_block() && is_before_arrow()))
    }

    /// From `new` on.
    pub(super) fn instance(&mut self) -> Parsed<Box<Template>> {
        let mut template = self.bare_template(
            self.start(),
            self.empty_ident(),
            TemplateKind::Anonymous,
            Modifiers::default(),
        );
        self.advance();
        self.nested(|parser| {
            if parser.kind != Kind::Colon {
                parser.parents(&mut template)?;
            }
            parser.template_body(&mut template)
        })?;

        if template.parents.is_empty() && !template.has_body {
            return self.expected("a type");
        }
        Ok(template)
    }

    /// `case A, B`, or one case with parameters or parents.
    pub(super) fn enum_cases(
        &mut self,
        start: u32,
        modifiers: Modifiers,
        items: &mut Vec<Item>,
    ) -> Parsed<()> {
        let written = &self.lexed.text[self.span_from(start).range()];
        let can_share = written.len() <= LONGEST_SHARED_MODIFIERS && !written.contains("case");
        let shared = if can_share { modifiers.clone() } else { Modifiers::default() };
        self.advance();

        let name = self.ident()?;
        let mut first = self.bare_template(start, name, TemplateKind::EnumCase, modifiers);
        if self.kind != Kind::Comma && !self.kind.is_newline() {
            self.template_header(&mut first)?;
        }
        items.push(Item::Template(first));

        while self.skip(Kind::Comma) {
            let name = self.ident()?;
            if !can_share {
                self.doubt(name.span);
            }
            items.push(Item::Template(self.bare_template(
                name.span.start,
                name,
                TemplateKind::EnumCase,
                shared.clone(),
            )));
        }
        Ok(())
    }
}
