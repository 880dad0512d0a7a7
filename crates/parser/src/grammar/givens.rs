//! `given`, in the syntax of Scala 3.0 and in that of 3.6.

use super::parameters::plain_param;
use super::{Parsed, Parser};
use crate::ast::{
    Constructor, DefKind, Dialect, Item, Modifier, Modifiers, ParamList, Template, TemplateKind,
};
use crate::lexer::Kind;

impl Parser<'_> {
    pub(super) fn given(&mut self, start: u32, mut modifiers: Modifiers) -> Parsed<Item> {
        self.advance();
        // `given(a)` and `given.a` are likelier to use a name of Scala 2.
        if self.kind.is_name() || self.kind == Kind::OpenBracket {
            self.shows(Dialect::Scala3);
        }
        modifiers.words.push(Modifier::Given);

        let has_colon = self.is_at_given_signature();
        let name = if has_colon && self.kind.is_name() { self.take_as_ident() } else { self.empty_ident() };
        let mut given = self.bare_template(start, name, TemplateKind::Given, modifiers);
        if has_colon {
            given.type_params = self.type_params()?;
            given.param_lists = self.param_lists()?;
        }
        let header_end = self.last_end;
        if has_colon {
            self.skip_newlines();
            self.expect(Kind::Colon, "`:`")?;
        }
        self.given_conditions_and_parents(&mut given)?;

        // With a name, a type alone declares an abstract given.
        let is_abstract =
            !given.name.name.is_empty() && !matches!(self.kind, Kind::With | Kind::Colon | Kind::OpenBrace);
        let is_type = matches!(given.parents.as_slice(), [only] if only.arguments.is_empty());
        if is_type && (self.kind == Kind::Equals || is_abstract) {
            let mut def = self.bare_def(start, given.name, DefKind::Given, given.modifiers);
            def.type_params = given.type_params;
            def.param_lists = given.param_lists;
            def.result = given.parents.pop().map(|parent| parent.ty);
            def.header_end = header_end;
            return self.with_body(def);
        }

        if self.kind != Kind::With {
            self.template_body(&mut given)?;
        } else {
            self.given_body_after_with(&mut given)?;
        }
        Ok(Item::Template(given))
    }

    fn given_body_after_with(&mut self, given: &mut Template) -> Parsed<()> {
        if self.is_end_marker(self.position + 1) {
            // The `with` ends the statement, as a closing brace would.
            self.kind = Kind::Name;
            self.advance();
            given.has_body = true;
        } else {
            self.advance();
            if self.kind == Kind::Indent {
                self.shows(Dialect::Braceless);
            }
            self.members(given)?;
        }
        given.span = self.span_from(given.span.start);
        Ok(())
    }

    /// Whether a name or parameters come first, and then a colon that does not open the body.
    fn is_at_given_signature(&self) -> bool {
        let after_lists = |first: usize| {
            let is_list = |index: usize| matches!(self.kind_at(index), Kind::OpenParen | Kind::OpenBracket);
            self.siblings(first).find(|&index| !is_list(index))
        };
        let colon = after_lists(self.position + usize::from(self.kind.is_name()));
        let Some(colon) = colon.filter(|&colon| self.kind_at(colon) == Kind::Colon) else { return false };

        // On the next line is either the type, or the first member of the body.
        let is_before_type = || {
            let is_in_type = |index: usize| {
                let kind = self.kind_at(index);
                (kind.is_name()
                    || matches!(kind, Kind::Dot | Kind::OpenParen | Kind::OpenBracket | Kind::Arrow))
                    && (index == colon + 1 || !self.token_at(index).starts_line())
            };
            let next = self.siblings(colon + 1).find(|&index| !is_in_type(index));
            next.is_some_and(|next| matches!(self.kind_at(next), Kind::With | Kind::Equals))
        };
        !self.is_last_on_line(colon) || is_before_type()
    }

    /// `[A] => (o: Ord[A]) => Show[A] => Ord[List[A]]`.
    fn given_conditions_and_parents(&mut self, given: &mut Template) -> Parsed<()> {
        let first = self.position;
        loop {
            let is_list = self.kind_at(self.after(self.position)) == Kind::Arrow;
            match self.kind {
                Kind::OpenBracket if is_list => given.type_params.extend(self.type_params()?),
                Kind::OpenParen if is_list => {
                    let list = self.param_list(true)?;
                    given.param_lists.extend((!list.params.is_empty()).then_some(list));
                }
                _ => {
                    let name = self.empty_ident();
                    let parent = self.given_type()?;
                    if self.kind != Kind::Arrow || !parent.arguments.is_empty() {
                        given.parents.push(parent);
                        break;
                    }
                    let params = vec![plain_param(name, Some(parent.ty))];
                    given.param_lists.push(ParamList { params, implicit: true, using: true });
                }
            }
            self.advance_joining();
        }

        let is_before_body =
            |parser: &Self| parser.is_last_on_line(parser.position) || parser.peek() == Kind::OpenBrace;
        while (self.kind == Kind::With && !is_before_body(self)) || self.kind == Kind::Comma {
            self.advance_joining();
            given.parents.push(self.constructor()?);
        }
        self.check_count(given.param_lists.len() + given.parents.len(), first)
    }

    fn given_type(&mut self) -> Parsed<Constructor> {
        self.nested(|parser| {
            let start = parser.start();
            let parent = parser.constructor()?;
            if !parent.arguments.is_empty() {
                return Ok(parent);
            }
            let first = parser.operand_from(start, parent.ty, false);
            Ok(Constructor {
                ty: parser.type_operations_after(first, Self::annotated_type, false)?,
                arguments: Vec::new(),
            })
        })
    }
}
