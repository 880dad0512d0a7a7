//! The values of literals, from their text.

use crate::ast::Constant;

pub(crate) const MALFORMED: &str = "syntax error: this literal is not well formed";

/// The value of a number without its sign, or the message that says why it has none.
pub(crate) fn number(written: &str, is_negative: bool) -> Result<Constant, String> {
    let text = written.replace('_', "").to_ascii_lowercase();
    let sign = if is_negative { "-" } else { "" };
    let (radix, digits) = match text.split_at_checked(2) {
        Some(("0x", digits)) => (16, digits),
        Some(("0b", digits)) => (2, digits),
        _ => (10, text.as_str()),
    };
    if written.ends_with('_') {
        return Err(MALFORMED.into());
    }
    if radix == 10 && digits.contains(['.', 'e', 'f', 'd']) {
        return floating_point(&format!("{sign}{digits}"));
    }

    let (digits, bits) = digits.strip_suffix('l').map_or((digits, i32::BITS), |digits| (digits, i64::BITS));
    if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
        return Err(MALFORMED.into());
    }

    // Only a decimal literal must leave the sign bit alone.
    let largest = match radix {
        10 => (1 << (bits - 1)) - i128::from(!is_negative),
        _ => (1 << bits) - 1,
    };
    let Some(size) = i128::from_str_radix(digits, radix).ok().filter(|&size| size <= largest) else {
        let ty = if bits == i32::BITS { "an Int" } else { "a Long" };
        let shown = written.trim_end_matches(['l', 'L']);
        return Err(format!("this number does not fit {ty}; write `BigInt(\"{sign}{shown}\")`"));
    };

    let value = if is_negative { -size } else { size };
    Ok(if bits == i32::BITS { Constant::Int(value as i32) } else { Constant::Long(value as i64) })
}

fn floating_point(text: &str) -> Result<Constant, String> {
    let constant = match text.strip_suffix('f') {
        Some(digits) => digits.parse().map(Constant::Float),
        None => text.trim_end_matches('d').parse().map(Constant::Double),
    };
    match constant {
        Ok(Constant::Float(value)) if value.is_infinite() => Err("this number does not fit a Float".into()),
        Ok(Constant::Double(value)) if value.is_infinite() => Err("this number does not fit a Double".into()),
        Ok(constant) => Ok(constant),
        Err(_) => Err(MALFORMED.into()),
    }
}

/// The code unit and the length of the `\u0041` that `text` starts with. It may have any number of `u`s.
pub(crate) fn unicode_escape(text: &str) -> Option<(u16, usize)> {
    let after = text.strip_prefix("\\u")?.trim_start_matches('u');
    let digits = after.get(..4).filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()))?;
    Some((u16::from_str_radix(digits, 16).ok()?, text.len() - after.len() + digits.len()))
}

/// The offset, code unit and length of each unicode escape whose backslash is not itself escaped.
pub(crate) fn unicode_escapes(text: &str) -> impl Iterator<Item = (usize, u16, usize)> {
    text.match_indices("\\u").filter_map(|(at, _)| {
        let backslashes_before = text[..at].bytes().rev().take_while(|&byte| byte == b'\\').count();
        let (unit, length) = unicode_escape(&text[at..]).filter(|_| backslashes_before % 2 == 0)?;
        Some((at, unit, length))
    })
}

/// Text in which only unicode escapes have a meaning, as between triple quotes in Scala 2.
pub(crate) fn with_unicode_escapes(text: &str) -> Vec<u16> {
    let (mut units, mut done) = (Vec::new(), 0);
    for (at, unit, length) in unicode_escapes(text) {
        units.extend(text[done..at].encode_utf16().chain([unit]));
        done = at + length;
    }
    units.extend(text[done..].encode_utf16());
    units
}

/// The text between single or double quotes, unless it has an escape that does not exist.
pub fn unescape(mut text: &str) -> Option<Vec<u16>> {
    let mut units = Vec::new();
    while let Some(at) = text.find('\\') {
        let (unit, length) = escape(&text[at..])?;
        units.extend(text[..at].encode_utf16().chain([unit]));
        text = &text[at + length..];
    }
    units.extend(text.encode_utf16());
    Some(units)
}

/// The code unit and the length of the escape that `text` starts with.
pub(crate) fn escape(text: &str) -> Option<(u16, usize)> {
    let after = text.as_bytes().get(1..)?;
    let plain = match *after.first()? {
        b'b' => 8,
        b't' => b'\t',
        b'n' => b'\n',
        b'f' => 12,
        b'r' => b'\r',
        quoted @ (b'"' | b'\'' | b'\\') => quoted,
        b'u' => return unicode_escape(text),
        first @ b'0'..=b'7' => {
            // An octal escape is at most `\377`.
            let longest = if first <= b'3' { 3 } else { 2 };
            let digits = after.iter().take(longest).take_while(|digit| matches!(digit, b'0'..=b'7')).count();
            return Some((u16::from_str_radix(&text[1..=digits], 8).ok()?, 1 + digits));
        }
        _ => return None,
    };
    Some((plain.into(), 2))
}
