//! From values to strings: `toString`, `s".."`, `f".."` and `format`.

use margay_ir::{ClassId, ClassKind, Literal, Op, Primitive, Span};
use margay_parser::ast::{Ident, Term};

use super::applications::Application;
use crate::fault::{Checked, Fault, error, instead, unsupported};
use crate::names::MEMBERS;
use crate::typer::{Env, Typer};
use crate::{Call, Member, Sequence, Tree, TreeKind, Ty};

fn text(units: Vec<u16>) -> Tree {
    Tree::new(TreeKind::Literal(Literal::String(units)), Ty::String, Span::default())
}

fn word(plain: &str) -> Tree {
    text(plain.encode_utf16().collect())
}

/// Only the whole has a place, since no part but an argument can be replaced by code.
fn joined(pieces: Vec<Tree>, span: Span) -> Tree {
    let is_empty = |piece: &Tree| {
        piece.span.is_empty()
            && matches!(&piece.kind, TreeKind::Literal(Literal::String(units)) if units.is_empty())
    };
    let mut pieces: Vec<Tree> = pieces.into_iter().filter(|piece| !is_empty(piece)).collect();
    if pieces.len() < 2 && pieces.iter().all(|piece| !piece.span.is_empty()) {
        pieces.insert(0, word(""));
    }

    let concat =
        |left: Tree, right: Tree| Tree::op(Op::Concat, vec![left, right], Ty::String, Span::default());
    Tree { span, ..pieces.into_iter().reduce(concat).unwrap_or_else(|| word("")) }
}

/// A `%s` or a `%d`, with its flag and width.
struct Specifier {
    is_number: bool,
    has_zeros: bool,
    /// Negative to pad on the right.
    width: i32,
}

impl Specifier {
    /// What `format` starts with after a `%`, and the rest.
    fn parse(format: &str) -> Option<(Self, &str)> {
        let (modifiers, rest) =
            format.split_at(format.find(|unit: char| !unit.is_ascii_digit() && unit != '-')?);
        let (is_number, has_zeros) = (rest.starts_with('d'), modifiers.starts_with('0'));
        let width = if modifiers.is_empty() {
            0
        } else {
            modifiers.parse::<i16>().ok().filter(|&width| width != 0)?.into()
        };

        let is_known = (is_number || (rest.starts_with('s') && !has_zeros))
            && !modifiers.starts_with("-0")
            && !modifiers.starts_with("00");
        is_known.then(|| (Specifier { is_number, has_zeros, width }, &rest[1..]))
    }
}

/// How a type's `toString` is known.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Spelling {
    /// From its structure.
    Plain,
    Unknown,
    /// Some part runs code of the user's.
    Custom,
}

impl<'a> Typer<'a> {
    pub(super) fn call_to_string(
        &mut self,
        receiver: Tree,
        application: &mut Application<'a>,
    ) -> Checked<Tree> {
        application.lists.pop_front_if(|(args, _)| args.is_empty());
        let is_text = self.vars.head(&receiver.ty) == Ty::String;
        let shown = self.text_of(receiver, application.env)?;
        Ok(if is_text { shown } else { Tree { span: application.span, ..shown } })
    }

    /// `value.toString`.
    pub(super) fn text_of(&mut self, value: Tree, env: Env) -> Checked<Tree> {
        let (ty, span) = (self.vars.fixed(&value.ty), value.span);
        if self.vars.is_unknown(&ty) {
            return Err(Fault::Reported);
        }
        if matches!(self.vars.head(&ty), Ty::String | Ty::Var(_)) && self.conforms(&ty, &Ty::String) {
            return Ok(value);
        }
        if self.has_uncertain_number(&ty) {
            return unsupported(span, "turning numbers of mixed types into a string");
        }
        if self
            .vars
            .head(&ty)
            .class()
            .is_some_and(|class| matches!(self.symbols.member(class, "toString"), Some(Member::Methods(_))))
        {
            return self.call_standard_member(value, "toString", Vec::new(), env);
        }

        let primitive = match (self.spelling(&ty, false, &mut Vec::new()), self.sequence_kind(&ty)) {
            (Spelling::Plain, _) => Primitive::Show,
            (_, Some(kind @ (Sequence::List | Sequence::Vector))) => {
                let around = vec![word(&format!("{kind:?}(")), word(", "), word(")")];
                return self.call_standard_member(value, "mkString", around, env);
            }
            (Spelling::Unknown, _) => Primitive::ShowUnknown,
            (Spelling::Custom, _) => {
                return instead(
                    span,
                    "a `toString` that calls that of another class",
                    "build the string from the parts",
                );
            }
        };
        Ok(Tree::op(Op::Primitive(primitive), vec![value], Ty::String, span))
    }

    fn has_uncertain_number(&self, ty: &Ty) -> bool {
        self.vars.has_part(
            ty,
            &|part| matches!(part, Ty::Uncertain(inner) if self.vars.has_part(inner, &Ty::is_number)),
        )
    }

    /// In the type of a field, a parameter stands for a type argument, which is looked at where it is written.
    fn spelling(&self, ty: &Ty, is_field: bool, seen: &mut Vec<ClassId>) -> Spelling {
        let ty = self.vars.head(ty);
        let own = match &ty {
            Ty::Class(class, _) => self.spelling_of_class(*class, seen),
            Ty::Param(_) if is_field => Spelling::Plain,
            Ty::Param(_) | Ty::Function(..) | Ty::Real | Ty::Unknown => Spelling::Unknown,
            _ => Spelling::Plain,
        };
        ty.parts().map(|part| self.spelling(part, is_field, seen)).fold(own, Spelling::max)
    }

    fn spelling_of_class(&self, class: ClassId, seen: &mut Vec<ClassId>) -> Spelling {
        let info = &self.symbols[class];
        let is_open = !info.openings.is_empty()
            || info.collection.is_some()
            || info.sequence.is_some_and(|kind| kind != Sequence::List);
        let mut spelling = if is_open { Spelling::Unknown } else { Spelling::Plain };

        for &own in &info.constructors {
            let is_overridden = self.symbols.member(own, "toString").is_some()
                || self.symbols[own].inherited.names.terms.contains_key("toString");
            let is_other = self.symbols[own].is_plain
                || (self.symbols[own].is_bundled && !self.symbols.is_standard(own));
            let is_renamed = self.symbols.member(own, "productPrefix").is_some()
                || (self.symbols[own].kind == ClassKind::Case
                    && self.symbols[own].name.contains(|unit: char| !unit.is_alphanumeric())
                    && !self.symbols[own].is_bundled);
            spelling = spelling.max(match () {
                _ if is_overridden || self.symbols[own].is_opaque => Spelling::Custom,
                _ if is_other || is_renamed => Spelling::Unknown,
                _ => Spelling::Plain,
            });

            if !seen.contains(&own) {
                seen.push(own);
                spelling = self.symbols[own]
                    .fields
                    .iter()
                    .map(|field| self.spelling(&field.ty, true, seen))
                    .fold(spelling, Spelling::max);
            }
        }
        spelling
    }

    pub(super) fn interpolated(
        &mut self,
        prefix: &Ident,
        parts: &[String],
        args: &'a [Term],
        span: Span,
        env: Env,
    ) -> Checked<Tree> {
        if !matches!(&*prefix.name, "s" | "f" | "raw")
            || self.declarations.user_class_names.contains("StringContext")
        {
            return unsupported(span, &format!("the interpolator `{}`", prefix.name));
        }
        let values: Vec<Tree> = args.iter().map(|arg| self.infer(arg, None, env)).collect();

        let mut texts = Vec::new();
        for part in parts.iter().map(|part| part.replace("$$", "\0").replace("$\"", "\"").replace('\0', "$"))
        {
            texts.push(match &*prefix.name {
                _ if parts.iter().any(|part| part.contains(['\0', '\r'])) => {
                    return unsupported(span, "a control character in this string");
                }
                "raw" if part.contains("\\u") => {
                    return unsupported(span, "a Unicode escape in a raw string");
                }
                "raw" => part.encode_utf16().collect(),
                _ => margay_parser::unescape(&part)
                    .map_or_else(|| error(span, "this string has an escape that does not exist"), Ok)?,
            });
        }

        if &*prefix.name == "f" {
            let format = |(position, units): (usize, &Vec<u16>)| {
                let part = String::from_utf16_lossy(units);
                let has_specifier =
                    part.starts_with('%') && !part.starts_with("%%") && !part.starts_with("%n");
                if position == 0 || has_specifier { part } else { format!("%s{part}") }
            };
            return self.formatted(
                &texts.iter().enumerate().map(format).collect::<String>(),
                values,
                span,
                env,
            );
        }

        let (mut pieces, mut values) = (Vec::new(), values.into_iter());
        for units in texts {
            pieces.push(text(units));
            pieces.extend(values.next().map(|value| self.text_of(value, env)).transpose()?);
        }
        Ok(joined(pieces, span))
    }

    /// `"..".format(..)`; `None` unless that is what is written.
    pub(super) fn format_call(
        &mut self,
        receiver: &Tree,
        name: &Ident,
        application: &mut Application<'a>,
    ) -> Option<Checked<Tree>> {
        let (TreeKind::Literal(Literal::String(units)), "format") = (&receiver.kind, &*name.name) else {
            return None;
        };
        let (span, env, format) = (application.span, application.env, String::from_utf16(units).ok()?);

        Some(application.terms().and_then(|args| {
            let values = args.into_iter().map(|arg| self.infer(arg, None, env)).collect();
            self.formatted(&format, values, span, env)
        }))
    }

    fn formatted(&mut self, mut format: &str, values: Vec<Tree>, span: Span, env: Env) -> Checked<Tree> {
        let (mut pieces, mut values) = (Vec::new(), values.into_iter());
        while let Some((before, rest)) = format.split_once('%') {
            pieces.push(word(before));
            if let Some(rest) = rest.strip_prefix('%') {
                pieces.push(word("%"));
                format = rest;
                continue;
            }

            let Some(((specifier, rest), value)) = Specifier::parse(rest).zip(values.next()) else {
                return instead(span, "this format", "use `%s` or `%d`, with a width if need be");
            };
            pieces.push(self.specified(&specifier, value, env)?);
            format = rest;
        }

        pieces.push(word(format));
        if values.next().is_some() {
            unsupported(span, "a format with fewer places than arguments")
        } else {
            Ok(joined(pieces, span))
        }
    }

    fn specified(&mut self, specifier: &Specifier, value: Tree, env: Env) -> Checked<Tree> {
        let (span, ty) = (value.span, self.vars.head(&value.ty));
        if specifier.is_number && (!ty.is_whole() || ty == Ty::Char) {
            return unsupported(span, "`%d` for what is no whole number");
        }
        let shown = self.text_of(value, env)?;
        if specifier.width == 0 {
            return Ok(shown);
        }

        let &[function] = self.symbols.standard_functions(MEMBERS, "padded") else {
            return unsupported(span, "a width in a format");
        };
        self.require_callable(function, span)?;
        let constant = |literal: Literal, ty: Ty| Tree::new(TreeKind::Literal(literal), ty, Span::default());
        let args = vec![
            shown,
            constant(Literal::Number(specifier.width.into()), Ty::Int),
            constant(Literal::Boolean(specifier.has_zeros), Ty::Boolean),
        ];
        Ok(Tree::new(
            TreeKind::Call(Call { function, types: [].into(), args, is_super: false }),
            Ty::String,
            Span::default(),
        ))
    }
}
