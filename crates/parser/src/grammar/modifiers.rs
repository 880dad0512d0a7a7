//! Modifiers and annotations.

use super::{Parsed, Parser, Place};
use crate::ast::{Constructor, Dialect, Modifier, Modifiers};
use crate::lexer::{Gap, Kind};

/// These are names, except before a definition.
const SOFT_MODIFIERS: [(&str, Modifier); 8] = [
    ("erased", Modifier::Erased),
    ("infix", Modifier::Infix),
    ("inline", Modifier::Inline),
    ("into", Modifier::Into),
    ("opaque", Modifier::Opaque),
    ("open", Modifier::Open),
    ("tracked", Modifier::Tracked),
    ("transparent", Modifier::Transparent),
];

impl Parser<'_> {
    fn hard_modifier(&self) -> Option<Modifier> {
        Some(match self.kind {
            Kind::Abstract => Modifier::Abstract,
            Kind::CaseModifier => Modifier::Case,
            Kind::Final => Modifier::Final,
            Kind::Implicit => Modifier::Implicit,
            Kind::Lazy => Modifier::Lazy,
            Kind::Override => Modifier::Override,
            Kind::Private => Modifier::Private,
            Kind::Protected => Modifier::Protected,
            Kind::Sealed => Modifier::Sealed,
            _ => return None,
        })
    }

    fn soft_modifier_at(&self, index: usize) -> Option<Modifier> {
        SOFT_MODIFIERS.iter().find(|(word, _)| self.is_word_at(index, word)).map(|&(_, modifier)| modifier)
    }

    /// The current name as a modifier, if a definition follows that it could belong to.
    pub(super) fn soft_modifier(&self, place: Place) -> Option<Modifier> {
        let modifier = self.soft_modifier_at(self.position).filter(|_| self.kind == Kind::Name)?;
        let is_local = matches!(modifier, Modifier::Inline | Modifier::Transparent | Modifier::Infix);
        let may_wrap = self.is_scala_3 && (is_local || !place.is_block());

        for index in (self.position + 1..).take(SOFT_MODIFIERS.len()) {
            let (gap, kind) = (self.token_at(index).gap, self.kind_at(index));
            if gap == Gap::BlankLine || (gap == Gap::LineBreak && !may_wrap) {
                break;
            }
            if self.soft_modifier_at(index).is_none() {
                return (kind.is_modifier() || kind.is_definition_keyword()).then_some(modifier);
            }
        }
        None
    }

    /// Of a definition.
    pub(super) fn modifiers(&mut self, place: Place) -> Parsed<Modifiers> {
        let mut modifiers = Modifiers::default();
        loop {
            if self.kind == Kind::At {
                modifiers.annotations.push(self.annotation(false)?);
            } else if let Some(word) = self.soft_modifier(place) {
                self.shows(Dialect::Scala3);
                self.add_modifier(word, &mut modifiers)?;
            } else if let Some(word) = self.hard_modifier() {
                self.add_modifier(word, &mut modifiers)?;
            } else {
                return Ok(modifiers);
            }
            self.skip_newlines();
        }
    }

    pub(super) fn param_modifiers(&mut self) -> Parsed<Modifiers> {
        let mut modifiers = Modifiers { annotations: self.annotations()?, ..Modifiers::default() };
        loop {
            let next = self.peek();
            let is_before_param =
                next.is_name() || next.is_modifier() || matches!(next, Kind::Val | Kind::Var);
            let word = match self.kind {
                Kind::Val => Some(Modifier::Val),
                Kind::Var => Some(Modifier::Var),
                Kind::Name if self.is_scala_3 && is_before_param => self.soft_modifier_at(self.position),
                _ => self.hard_modifier(),
            };
            let Some(word) = word else { return Ok(modifiers) };
            self.add_modifier(word, &mut modifiers)?;
        }
    }

    /// As in `class C @Inject() private (n: Int)`.
    pub(super) fn constructor_modifiers(&mut self) -> Parsed<Modifiers> {
        let mut modifiers = Modifiers::default();
        while self.kind == Kind::At {
            modifiers.annotations.push(self.annotation(true)?);
        }
        if let Some(word @ (Modifier::Private | Modifier::Protected)) = self.hard_modifier() {
            self.add_modifier(word, &mut modifiers)?;
        }
        Ok(modifiers)
    }

    fn add_modifier(&mut self, word: Modifier, modifiers: &mut Modifiers) -> Parsed<()> {
        if modifiers.has(word) {
            return self.fail(self.span_at(self.position), "this modifier is repeated");
        }
        modifiers.words.push(word);
        self.advance();

        if matches!(word, Modifier::Private | Modifier::Protected) && self.skip(Kind::OpenBracket) {
            modifiers.qualifier =
                Some(if self.kind == Kind::This { self.take_as_ident() } else { self.ident()? });
            self.expect(Kind::CloseBracket, "`]`")?;
        }
        Ok(())
    }

    pub(super) fn annotations(&mut self) -> Parsed<Vec<Constructor>> {
        let mut annotations = Vec::new();
        while self.kind == Kind::At {
            annotations.push(self.annotation(false)?);
        }
        Ok(annotations)
    }

    fn annotation(&mut self, is_before_params: bool) -> Parsed<Constructor> {
        self.advance();
        let ty = self.nested(Self::simple_type)?;

        let mut arguments = Vec::new();
        while self.kind == Kind::OpenParen && !(is_before_params && self.is_at_class_params(arguments.len()))
        {
            arguments.push(self.arguments()?);
        }
        Ok(Constructor { ty, arguments })
    }

    /// Whether these parentheses belong to the class, and not to the annotation that has so many `lists`.
    fn is_at_class_params(&self, lists: usize) -> bool {
        let first = self.peek();
        (lists > 0 && (first == Kind::CloseParen || !self.is_scala_3))
            || (first != Kind::CloseParen && !first.starts_expression())
            || self.kind_at(self.position + 2) == Kind::Colon
            || self.is_word_at(self.position + 1, "using")
    }
}
