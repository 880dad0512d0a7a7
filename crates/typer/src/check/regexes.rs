//! The regular expressions that the model of `String` knows: a row of sets of characters, each with a count.

use std::iter::Peekable;
use std::str::Chars;

use margay_ir::{Literal, Span};

use crate::fault::{Checked, Fault, instead};
use crate::typer::Typer;
use crate::{Call, Sequence, Tree, TreeKind, Ty};

/// What has a meaning of its own, outside brackets.
const SPECIAL: &str = "\\.[]{}()*+?^$|";

const LINE_ENDS: &str = "\n\n\r\r\u{85}\u{85}\u{2028}\u{2029}";

#[derive(Debug, PartialEq)]
struct Piece {
    /// The first and the last character of each range.
    ranges: String,
    is_negated: bool,
    least: i32,
    most: i32,
}

type Text<'t> = Peekable<Chars<'t>>;

/// The ranges of what follows a backslash, and whether they are negated.
fn escape(text: &mut Text) -> Option<(String, bool)> {
    let letter = text.next()?;

    let ranges = match letter {
        'd' | 'D' => "09".into(),
        'w' | 'W' => "09AZ__az".into(),
        's' | 'S' => "\t\r  ".into(),
        'n' => "\n\n".into(),
        'r' => "\r\r".into(),
        't' => "\t\t".into(),
        _ => letter.is_ascii_punctuation().then(|| String::from_iter([letter; 2]))?,
    };

    Some((ranges, letter.is_ascii_uppercase()))
}

/// What follows a `[`.
fn bracketed(text: &mut Text) -> Option<(String, bool)> {
    let (mut ranges, is_negated) = (String::new(), text.next_if_eq(&'^').is_some());

    loop {
        match text.next()? {
            ']' => return (!ranges.is_empty()).then_some((ranges, is_negated)),
            '[' => return None,
            '&' if text.peek() == Some(&'&') => return None,
            '\\' => {
                let (own, is_negated) = escape(text)?;

                (!is_negated && !starts_range(text)).then_some(())?;
                ranges += &own;
            }
            first if starts_range(text) => {
                ranges.extend([first, text.nth(1).filter(|&last| last >= first && !"\\[".contains(last))?])
            }
            only => ranges.extend([only; 2]),
        }
    }
}

fn starts_range(text: &Text) -> bool {
    let mut ahead = text.clone();

    ahead.next() == Some('-') && ahead.next() != Some(']')
}

fn count(text: &mut Text) -> Option<(i32, i32)> {
    Some(match text.next_if(|next| "?*+{".contains(*next)) {
        None => (1, 1),
        Some('?') => (0, 1),
        Some('*') => (0, i32::MAX),
        Some('+') => (1, i32::MAX),
        Some(_) => {
            let inside: String =
                std::iter::from_fn(|| text.next_if(|next| next.is_ascii_digit() || *next == ',')).collect();
            let (least, most) = inside.split_once(',').unwrap_or((&inside, &inside));
            let (least, most) =
                (least.parse().ok()?, if most.is_empty() { i32::MAX } else { most.parse().ok()? });

            (text.next()? == '}' && least <= most).then_some((least, most))?
        }
    })
}

fn parse(pattern: &str) -> Option<Vec<Piece>> {
    let (mut text, mut pieces) = (pattern.is_ascii().then(|| pattern.chars().peekable())?, Vec::new());

    while let Some(next) = text.next() {
        let (ranges, is_negated) = match next {
            '.' => (LINE_ENDS.into(), true),
            '\\' => escape(&mut text)?,
            '[' => bracketed(&mut text)?,
            _ => (!SPECIAL.contains(next)).then(|| (String::from_iter([next; 2]), false))?,
        };

        let (least, most) = count(&mut text)?;

        pieces.push(Piece { ranges, is_negated, least, most });
    }

    Some(pieces)
}

fn literal_text(tree: &Tree) -> Option<String> {
    match &tree.kind {
        TreeKind::Literal(Literal::String(units)) => String::from_utf16(units).ok(),
        _ => None,
    }
}

impl Typer<'_> {
    /// Gives `call` its last, implicit argument: what its first one stands for. Any between is a replacement.
    pub(super) fn pass_pattern(&mut self, call: &mut Call, span: Span) -> Checked<()> {
        let name = self.symbols[call.function].name.clone();
        let [_, regex, replacement @ .., parsed] = call.args.as_mut_slice() else {
            return Err(Fault::Reported);
        };
        let is_whole = &*name == "matches";

        let is_usable = |pieces: &Vec<Piece>| {
            is_whole || pieces.iter().any(|piece| piece.least > 0) || (pieces.is_empty() && &*name == "split")
        };
        let pieces = literal_text(regex).and_then(|text| {
            let bare = text.strip_prefix('^').unwrap_or(&text);

            parse(if is_whole { bare.strip_suffix('$').unwrap_or(bare) } else { &text })
        });

        let is_plain = |tree: &Tree| literal_text(tree).is_some_and(|text| !text.contains(['$', '\\']));
        let Some(pieces) = pieces.filter(|pieces| is_usable(pieces) && replacement.iter().all(is_plain))
        else {
            return instead(
                span,
                &format!("`{name}` with this regular expression"),
                "use literals, without groups, alternatives or anchors",
            );
        };

        let class = |path: &str| self.symbols.standard_class(path).ok_or(Fault::Reported);
        let (piece, pattern) = (class("scala.members.Piece")?, class("scala.members.Pattern")?);
        let tree = |kind: TreeKind, ty: Ty| Tree::new(kind, ty, Span::default());

        let instance = |own: Piece| {
            let fields = [
                (Literal::String(own.ranges.encode_utf16().collect()), Ty::String),
                (Literal::Boolean(own.is_negated), Ty::Boolean),
                (Literal::Number(own.least.into()), Ty::Int),
                (Literal::Number(own.most.into()), Ty::Int),
            ];

            tree(
                TreeKind::New(piece, fields.map(|(literal, ty)| tree(TreeKind::Literal(literal), ty)).into()),
                Ty::Class(piece, [].into()),
            )
        };

        let each =
            tree(TreeKind::Repeated(pieces.into_iter().map(instance).collect()), Ty::Class(piece, [].into()));
        let list = self.sequence(Sequence::List, each.ty.clone());

        parsed.kind = TreeKind::New(pattern, vec![self.sequence_literal(each, &list)?]);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sets_and_counts_are_read() {
        let piece =
            |ranges: &str, is_negated, least, most| Piece { ranges: ranges.into(), is_negated, least, most };

        assert_eq!(
            parse("[^a-z\\d-]+x{2,3}"),
            Some(vec![piece("az09--", true, 1, i32::MAX), piece("xx", false, 2, 3)])
        );
    }

    #[test]
    fn other_forms_are_refused() {
        for pattern in [
            "(a)", "a|b", "a+?", "a*+", "[a[b]]", "[a&&b]", "\\b", "\\1", "[z-a]", "[\\D]", "a{3,2}", "^a",
            "é", "[a",
        ] {
            assert_eq!(parse(pattern), None, "{pattern}");
        }
    }
}
