//! Parameters, type parameters and bounds.

use super::{Parsed, Parser};
use crate::ast::{
    Bounds, Dialect, Ident, Modifiers, Param, ParamList, TypeKind, TypeParamTree, TypeTree, Variance,
};
use crate::lexer::Kind;

/// One without modifiers or a default. The arrow of `=> T` is taken off its type.
pub(super) fn plain_param(name: Ident, ty: Option<TypeTree>) -> Param {
    let (ty, by_name) = match ty {
        Some(TypeTree { kind: TypeKind::ByName(inner), .. }) => (Some(*inner), true),
        other => (other, false),
    };
    Param { name, modifiers: Modifiers::default(), ty, by_name, default: None }
}

impl Parser<'_> {
    pub(super) fn param_lists(&mut self) -> Parsed<Vec<ParamList>> {
        let first = self.position;
        let mut lists = Vec::new();
        loop {
            self.skip_newline_before(Kind::OpenParen);
            if self.kind != Kind::OpenParen {
                self.check_count(lists.len(), first)?;
                return Ok(lists);
            }
            lists.push(self.param_list(false)?);
        }
    }

    /// The parameters of a `given` are `using` ones without the word.
    pub(super) fn param_list(&mut self, is_of_given: bool) -> Parsed<ParamList> {
        let opener = self.position;
        self.advance();

        let has_using = self.is_scala_3 && self.peek() != Kind::Colon && self.skip_word("using");
        let using = has_using || is_of_given;
        let implicit = using || self.skip(Kind::Implicit);
        if using {
            self.shows(Dialect::Scala3);
        }

        let has_names = !using || self.is_at_named_param();
        let params = self.rest_of_list(opener, if has_names { Self::param } else { Self::unnamed_param })?;
        self.check_count(params.len(), opener)?;
        Ok(ParamList { params, implicit, using })
    }

    fn is_at_named_param(&self) -> bool {
        let mut first_param = self.siblings(self.position).map(|index| self.kind_at(index));
        first_param.find(|kind| matches!(kind, Kind::Colon | Kind::Comma)) == Some(Kind::Colon)
    }

    fn unnamed_param(&mut self) -> Parsed<Param> {
        let name = self.empty_ident();
        Ok(plain_param(name, Some(self.param_type()?)))
    }

    fn param(&mut self) -> Parsed<Param> {
        let modifiers = self.param_modifiers()?;
        let name = self.ident()?;
        self.expect(Kind::Colon, "`:` and the type of the parameter")?;
        let ty = self.param_type()?;
        let default = if self.skip(Kind::Equals) { Some(self.expression()?) } else { None };
        Ok(Param { modifiers, default, ..plain_param(name, Some(ty)) })
    }

    /// None, unless a square bracket follows.
    pub(super) fn type_params(&mut self) -> Parsed<Vec<TypeParamTree>> {
        self.skip_newline_before(Kind::OpenBracket);
        if self.kind != Kind::OpenBracket {
            return Ok(Vec::new());
        }
        if self.peek() == Kind::CloseBracket {
            self.advance();
            return self.expected("a type parameter");
        }
        self.enclosed_list(|parser| parser.nested(Self::type_param))
    }

    fn type_param(&mut self) -> Parsed<TypeParamTree> {
        let annotations = self.annotations()?;
        let has_sign = self.peek().is_name() || self.peek() == Kind::Underscore;
        let variance = if has_sign && self.skip_word("+") {
            Variance::Covariant
        } else if has_sign && self.skip_word("-") {
            Variance::Contravariant
        } else {
            Variance::Invariant
        };

        let name = if self.kind == Kind::Underscore { self.take_as_ident() } else { self.ident()? };
        Ok(TypeParamTree {
            name,
            annotations,
            variance,
            type_params: self.type_params()?,
            bounds: self.bounds()?,
        })
    }

    pub(super) fn subtype_bounds(&mut self) -> Parsed<Bounds> {
        let lower = if self.skip(Kind::Supertype) { Some(self.type_tree()?) } else { None };
        let upper = if self.skip(Kind::Subtype) { Some(self.type_tree()?) } else { None };
        Ok(Bounds { lower, upper, ..Bounds::default() })
    }

    pub(super) fn bounds(&mut self) -> Parsed<Bounds> {
        let mut bounds = self.subtype_bounds()?;
        while !self.is_scala_3 && self.skip(Kind::ViewBound) {
            bounds.views.push(self.type_tree()?);
        }
        while self.skip(Kind::Colon) {
            if self.is_scala_3 && self.kind == Kind::OpenBrace {
                bounds.context.extend(self.enclosed_list(Self::context_bound)?);
            } else {
                bounds.context.push(self.context_bound()?);
            }
        }
        Ok(bounds)
    }
}
