//! Literals.

use super::Parser;
use super::tree::Node;
use crate::ast::Constant;
use num_bigint::BigInt;

impl Parser<'_> {
    /// The value of a literal; `None` if the node is no literal, or not one of a supported type.
    pub(super) fn constant(&mut self, node: Node) -> Option<Constant> {
        let text = self.source(node);
        let constant = match node.kind() {
            "boolean_literal" => Some(Constant::Boolean(text == "true")),
            "unit" => Some(Constant::Unit),
            "integer_literal" if text.ends_with(['l', 'L']) => return None,
            "integer_literal" => integer(text).map(|value| Constant::Int(BigInt::from(value))),
            "character_literal" => match unescape(inside(text, "'")).as_deref() {
                Some(&[unit]) => Some(Constant::Char(unit)),
                _ => None,
            },
            "string" if text.starts_with("\"\"\"") => {
                Some(Constant::String(inside(text, "\"\"\"").encode_utf16().collect()))
            }
            "string" => unescape(inside(text, "\"")).map(Constant::String),
            _ => return None,
        };

        if constant.is_none() {
            let cause = match node.kind() {
                "integer_literal" => format!("this number does not fit an Int; write `BigInt(\"{text}\")`"),
                _ => "this literal is not well formed".into(),
            };
            self.error(node, cause);
        }
        constant
    }
}

fn inside<'a>(text: &'a str, quote: &str) -> &'a str {
    text.strip_prefix(quote).and_then(|rest| rest.strip_suffix(quote)).unwrap_or_default()
}

fn integer(text: &str) -> Option<i32> {
    let text = text.replace(['_', ' '], "").to_lowercase();
    let Some(digits) = text.trim_start_matches('-').strip_prefix("0x") else { return text.parse().ok() };

    // A hexadecimal literal may set the sign bit.
    let value = u32::from_str_radix(digits, 16).ok()?.cast_signed();
    Some(if text.starts_with('-') { value.wrapping_neg() } else { value })
}

fn unescape(text: &str) -> Option<Vec<u16>> {
    let mut units = Vec::new();
    let mut chars = text.chars();

    while let Some(next) = chars.next() {
        let plain = match if next == '\\' { Some(chars.next()?) } else { None } {
            None => next,
            Some('n') => '\n',
            Some('t') => '\t',
            Some('r') => '\r',
            Some('b') => '\u{8}',
            Some('f') => '\u{c}',
            Some(quoted @ ('\\' | '"' | '\'')) => quoted,
            Some('u') => {
                units.push(u16::from_str_radix(&chars.by_ref().take(4).collect::<String>(), 16).ok()?);
                continue;
            }
            Some(_) => return None,
        };
        units.extend(plain.encode_utf16(&mut [0; 2]).iter());
    }
    Some(units)
}
