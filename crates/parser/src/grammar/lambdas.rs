//! Function literals, and the arguments that follow a colon.

use super::parameters::plain_param;
use super::terms::Location;
use super::{Parsed, Parser};
use crate::ast::{Dialect, Modifier, Param, Term, TermKind, TypeTree};
use crate::lexer::Kind;

impl Parser<'_> {
    pub(super) fn is_at_lambda(&self) -> bool {
        match self.kind {
            Kind::Implicit => true,
            Kind::OpenBracket => self.is_scala_3,
            Kind::Name | Kind::Backquoted | Kind::Underscore | Kind::OpenParen => {
                self.kind_at(self.after(self.position)).is_arrow() && !self.is_in_indented_guard()
            }
            _ => false,
        }
    }

    pub(super) fn lambda(&mut self, location: Location) -> Parsed<Term> {
        let start = self.start();
        if self.kind == Kind::OpenBracket {
            let params = self.type_params()?;
            self.expect(Kind::Arrow, "`=>`")?;
            let body = self.expression_in(location)?;
            return Ok(self.term_from(start, TermKind::TypeLambda(params, Box::new(body))));
        }

        let params = self.lambda_params()?;
        self.lambda_body(start, params, location)
    }

    fn lambda_params(&mut self) -> Parsed<Vec<Param>> {
        let is_implicit = self.skip(Kind::Implicit);
        let mut params = match self.kind {
            Kind::OpenParen => self.enclosed_list(|parser| parser.lambda_param(Self::param_type))?,
            _ => vec![self.lambda_param(Self::infix_type)?],
        };
        if is_implicit {
            params.iter_mut().for_each(|param| param.modifiers.words.push(Modifier::Implicit));
        }
        Ok(params)
    }

    fn lambda_param(&mut self, ty: fn(&mut Self) -> Parsed<TypeTree>) -> Parsed<Param> {
        let modifiers = self.param_modifiers()?;
        let name = if self.kind == Kind::Underscore { self.take_as_ident() } else { self.ident()? };
        let ty = if self.skip(Kind::Colon) { Some(ty(self)?) } else { None };
        Ok(Param { modifiers, ..plain_param(name, ty) })
    }

    /// The rest of `{ x: Int => .. }`, which was taken for an ascription until the arrow.
    pub(super) fn lambda_with_bare_type(&mut self, start: u32, param: Term, ty: TypeTree) -> Parsed<Term> {
        let is_placeholder = self.is_last_placeholder(&param);
        let TermKind::Name(mut name) = param.kind else {
            return self.fail(param.span, "expected the name of a parameter before this `:` and `=>`");
        };
        if is_placeholder {
            self.placeholders.pop();
            name.name = "_".into();
        }
        // Scala 3 reads `f: x =>` as a call with a lambda, but nobody calls the parameter of a lambda `Int`.
        let written = self.lexed.text[ty.span.range()].trim_start_matches('(');
        self.reading.signs.scala_2 |= written.starts_with(char::is_uppercase);
        self.lambda_body(start, vec![plain_param(name, Some(ty))], Location::Block)
    }

    /// From the arrow on.
    fn lambda_body(&mut self, start: u32, params: Vec<Param>, location: Location) -> Parsed<Term> {
        let lambda = if self.skip(Kind::ContextArrow) {
            TermKind::ContextLambda
        } else {
            self.expect(Kind::Arrow, "`=>`")?;
            TermKind::Lambda
        };

        let body = match location {
            Location::Block => self.unbraced_block(),
            // What follows the block belongs to the call, and not to the body.
            Location::AfterColon if self.kind == Kind::Indent => self.block()?,
            Location::AfterColon => self.expression_in(location)?,
            _ => self.expression()?,
        };
        Ok(self.term_from(start, lambda(params, Box::new(body))))
    }

    /// Whether a block follows this colon, perhaps after the parameters of a lambda.
    pub(super) fn is_at_colon_argument(&self) -> bool {
        if !self.is_argument_colon() {
            return false;
        }
        if self.is_last_on_line(self.position) {
            return true;
        }

        let mut params = self.position + 1;
        loop {
            let kind = self.kind_at(params);
            let arrow = self.after(params);
            let are_params =
                kind.is_name() || matches!(kind, Kind::Underscore | Kind::OpenParen | Kind::OpenBracket);
            if !are_params || !self.kind_at(arrow).is_arrow() {
                return false;
            }
            if self.is_last_on_line(arrow) {
                return self.is_before_deeper_line(arrow);
            }
            params = arrow + 1;
        }
    }

    pub(super) fn colon_argument(&mut self) -> Parsed<Term> {
        self.reading.signs.colon_argument = true;
        if self.is_last_on_line(self.position) {
            self.open_block_after_colon()?;
            if self.peek() == Kind::Case {
                self.shows(Dialect::Braceless);
            }
            return self.nested(Self::block);
        }

        self.advance();
        self.expression_in(Location::AfterColon)
    }
}
