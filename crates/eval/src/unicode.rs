//! Letters, digits and case beyond ASCII.
//!
//! Each version of the JVM has its own version of Unicode. So there is an outcome only for scripts on which they
//! all agree, with each other and with Rust.

use std::ops::RangeInclusive;

use margay_ir::Unicode;

use crate::machine::Step;
use crate::{Handle, Machine, Stop};

/// Latin, the plain letters of Greek and Cyrillic, dashes and quotes, kana, and the common Chinese characters.
const SETTLED: [RangeInclusive<char>; 9] = [
    '\0'..='\u{a9}',
    '\u{bb}'..='\u{12f}',
    '\u{139}'..='\u{17e}',
    '\u{391}'..='\u{3a1}',
    '\u{3a3}'..='\u{3c9}',
    '\u{400}'..='\u{45f}',
    '\u{2010}'..='\u{2027}',
    '\u{3041}'..='\u{3094}',
    '\u{4e00}'..='\u{9fa5}',
];

fn settled(unit: u16) -> Option<char> {
    char::from_u32(unit.into()).filter(|character| SETTLED.iter().any(|range| range.contains(character)))
}

impl Machine {
    pub(crate) fn unicode(&mut self, property: Unicode, operand: Handle) -> Step {
        let Some(unit) = operand.as_inline() else { return self.change_case(property, operand) };
        let Some(character) = u16::try_from(unit).ok().and_then(settled) else {
            return self.halt(Stop::Hole);
        };

        // A character that changes into several stays as it is.
        let single = |changed: String| changed.parse::<char>().map_or(unit, |own| u32::from(own).into());
        let number = match property {
            Unicode::IsLetter => character.is_alphabetic().into(),
            Unicode::IsDigit => character.is_ascii_digit().into(),
            Unicode::IsUpper => character.is_uppercase().into(),
            Unicode::IsLower => character.is_lowercase().into(),
            Unicode::IsWhitespace => matches!(character, '\t'..='\r' | '\u{1c}'..=' ').into(),
            Unicode::Digit => character.to_digit(36).map_or(-1, i64::from),
            Unicode::ToUpper => single(character.to_uppercase().collect()),
            Unicode::ToLower => single(character.to_lowercase().collect()),
        };
        Ok(self.heap.small(number))
    }

    fn change_case(&mut self, property: Unicode, text: Handle) -> Step {
        // The small form of a capital sigma depends on its neighbours.
        let known: Option<String> = self.heap.units(text).into_iter().map(settled).collect();
        let Some(text) = known.filter(|text| !text.contains('\u{3a3}')) else { return self.halt(Stop::Hole) };

        let changed = if property == Unicode::ToUpper { text.to_uppercase() } else { text.to_lowercase() };
        Ok(self.heap.text(changed.encode_utf16()))
    }
}
