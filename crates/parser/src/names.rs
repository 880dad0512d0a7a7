//! Which characters make a name, and what its spelling says about it.

use std::borrow::Cow;

use unicode_general_category::{GeneralCategory as Category, get_general_category as category};

use crate::lexer::Kind;

/// Whether `name` is reserved in Scala 2 or in Scala 3.
pub fn is_keyword(name: &str) -> bool {
    Kind::of_word(name) != Kind::Name
}

/// Whether `name` can only be written between backquotes.
pub fn needs_backquotes(name: &str) -> bool {
    let is_operator =
        |text: &str| text.chars().all(is_operator_part) && !text.contains("//") && !text.contains("/*");

    let is_plain = match name.chars().next() {
        Some(first) if is_name_start(first) => {
            let (word, rest) = name.split_at(name.find(|next| !is_name_part(next)).unwrap_or(name.len()));
            rest.is_empty() || (word.len() > 1 && word.ends_with('_') && is_operator(rest))
        }
        Some('⇒' | '←') | None => false,
        Some(_) => is_operator(name),
    };
    !is_plain || is_keyword(name)
}

/// Whether `name` binds a variable when it stands alone in a pattern, in every version of Scala.
pub fn is_variable_name(name: &str) -> bool {
    let binds = |first: char| {
        first == '_' || (first.is_lowercase() && is_name_start(first) && !has_disputed_case(first))
    };
    name.starts_with(binds) && !needs_backquotes(name)
}

/// How tightly an infix operator binds: 0 for an assignment such as `+=`, 1 for a word, and so upwards.
pub fn precedence(operator: &str) -> u8 {
    let is_assignment =
        operator.ends_with('=') && !operator.starts_with('=') && !matches!(operator, "<=" | ">=" | "!=");

    match operator.chars().next().unwrap_or('_') {
        first if is_assignment && is_operator_part(first) => 0,
        '|' => 2,
        '^' => 3,
        '&' => 4,
        '=' | '!' => 5,
        '<' | '>' => 6,
        ':' => 7,
        '+' | '-' => 8,
        '*' | '/' | '%' => 9,
        first if is_name_start(first) && !is_modifier_letter(first) => 1,
        _ => 10,
    }
}

/// Whether only some compilers take a name that starts with `first` for a variable.
pub(crate) fn has_disputed_case(first: char) -> bool {
    let needs_two_code_units = first.len_utf16() == 2;
    !first.is_ascii()
        && first.is_lowercase()
        && (needs_two_code_units || category(first) == Category::LetterNumber)
}

/// Whether only some compilers give an operator that starts with `first` the precedence of a word.
pub(crate) fn has_disputed_precedence(first: char) -> bool {
    is_modifier_letter(first) || (first.len_utf16() == 2 && is_name_start(first))
}

fn is_modifier_letter(character: char) -> bool {
    !character.is_ascii() && category(character) == Category::ModifierLetter
}

pub(crate) fn is_name_start(character: char) -> bool {
    use Category::*;

    if character.is_ascii() {
        return character.is_ascii_alphabetic() || matches!(character, '_' | '$');
    }
    matches!(
        category(character),
        UppercaseLetter | LowercaseLetter | TitlecaseLetter | ModifierLetter | OtherLetter | LetterNumber
    )
}

pub(crate) fn is_name_part(character: char) -> bool {
    use Category::*;

    if character.is_ascii() {
        return character.is_ascii_alphanumeric() || matches!(character, '_' | '$');
    }
    is_name_start(character)
        || matches!(
            category(character),
            DecimalNumber | ConnectorPunctuation | SpacingMark | NonspacingMark | Format
        )
}

pub(crate) fn is_operator_part(character: char) -> bool {
    if character.is_ascii() {
        return "!#%&*+-/:<=>?@\\^|~".contains(character);
    }
    matches!(category(character), Category::MathSymbol | Category::OtherSymbol)
}

/// Control characters, odd spaces, and the private characters that stand for bytes which were no text.
pub(crate) fn is_invisible(character: char) -> bool {
    use Category::*;

    !character.is_ascii_whitespace()
        && matches!(
            category(character),
            Control | Format | SpaceSeparator | LineSeparator | ParagraphSeparator | PrivateUse
        )
}

/// How the JVM spells each operator character, after a `$`.
const ENCODINGS: [(&str, char); 18] = [
    ("amp", '&'),
    ("at", '@'),
    ("bang", '!'),
    ("bar", '|'),
    ("bslash", '\\'),
    ("colon", ':'),
    ("div", '/'),
    ("eq", '='),
    ("greater", '>'),
    ("hash", '#'),
    ("less", '<'),
    ("minus", '-'),
    ("percent", '%'),
    ("plus", '+'),
    ("qmark", '?'),
    ("tilde", '~'),
    ("times", '*'),
    ("up", '^'),
];

/// `+` for `$plus`: to Scala 2 they are one name.
pub(crate) fn decode(name: &str) -> Cow<'_, str> {
    let Some((first, rest)) = name.split_once('$') else { return name.into() };

    let mut decoded = String::from(first);
    for part in rest.split('$') {
        let named = ENCODINGS.iter().find_map(|&(code, own)| Some((own, part.strip_prefix(code)?)));
        let (character, after) = named.or_else(|| decode_number(part)).unwrap_or(('$', part));
        decoded.push(character);
        decoded.push_str(after);
    }
    decoded.into()
}

/// The character that `u2192` stands for, if it is one that the JVM needs encoded, and the text after it.
fn decode_number(part: &str) -> Option<(char, &str)> {
    let (digits, after) = part.strip_prefix('u')?.split_at_checked(4)?;
    let is_canonical = digits.bytes().all(|digit| matches!(digit, b'0'..=b'9' | b'A'..=b'F'));
    let character = char::from_u32(u32::from_str_radix(digits, 16).ok()?)?;

    let has_own_code = ENCODINGS.iter().any(|&(_, own)| own == character);
    (is_canonical && !has_own_code && !is_name_part(character)).then_some((character, after))
}
