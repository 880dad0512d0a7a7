//! How a file's bytes stand for its text. Whatever is decoded here encodes to the same bytes again.

use serde::{Deserialize, Serialize};

const BYTE_ORDER_MARK: char = '\u{feff}';

/// Where UTF-8 has stray bytes in it, each is kept as a private character from here on.
const STRAY_BYTES: u32 = 0x10_ff00;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
enum Units {
    Utf8,
    /// As when a file in UTF-8 has had a comment in Latin-1 pasted into it.
    Utf8WithStrayBytes,
    Utf16 {
        is_big_endian: bool,
    },
    Latin1,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Encoding {
    units: Units,
    has_mark: bool,
    /// Lines end in a carriage return alone.
    has_bare_returns: bool,
}

impl Encoding {
    /// The text without a byte-order mark. `None` if the bytes are no text.
    pub fn decode(bytes: &[u8]) -> Option<(String, Encoding)> {
        let units = units_of(bytes);
        let text = match units {
            Units::Utf16 { is_big_endian } => {
                let (pairs, []) = bytes.as_chunks() else { return None };
                let read = if is_big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
                char::decode_utf16(pairs.iter().copied().map(read)).collect::<Result<_, _>>().ok()?
            }
            Units::Latin1 => bytes.iter().copied().map(char::from).collect(),
            Units::Utf8 | Units::Utf8WithStrayBytes => {
                let stray = |&byte: &u8| char::from_u32(STRAY_BYTES + u32::from(byte));
                bytes
                    .utf8_chunks()
                    .flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().filter_map(stray)))
                    .collect::<String>()
            }
        };

        let bare = text.strip_prefix(BYTE_ORDER_MARK);
        let encoding = Encoding {
            units,
            has_mark: bare.is_some(),
            has_bare_returns: text.contains('\r') && !text.contains('\n'),
        };
        let text = bare.unwrap_or(&text);
        let text = if encoding.has_bare_returns { text.replace('\r', "\n") } else { text.into() };

        let is_text = !text.contains('\0')
            && (units == Units::Utf8 || encoding.encode(&text).as_deref() == Some(bytes));
        is_text.then_some((text, encoding))
    }

    /// `None` if `text` has a character that this encoding lacks.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        let line_end = |own: char| if own == '\n' && self.has_bare_returns { '\r' } else { own };
        let characters =
            self.has_mark.then_some(BYTE_ORDER_MARK).into_iter().chain(text.chars().map(line_end));

        let mut bytes = Vec::with_capacity(text.len());
        for character in characters {
            match (self.units, u32::from(character).checked_sub(STRAY_BYTES)) {
                (Units::Latin1, _) => bytes.push(u8::try_from(character).ok()?),
                (Units::Utf8WithStrayBytes, Some(byte)) => bytes.push(byte as u8),
                (Units::Utf16 { is_big_endian }, _) => {
                    let write = if is_big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                    bytes.extend(character.encode_utf16(&mut [0; 2]).iter().copied().flat_map(write));
                }
                _ => bytes.extend(character.encode_utf8(&mut [0; 4]).as_bytes()),
            }
        }
        Some(bytes)
    }
}

fn units_of(bytes: &[u8]) -> Units {
    match bytes {
        // Without a mark, the first character of a program is still ASCII.
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => Units::Utf16 { is_big_endian: true },
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => Units::Utf16 { is_big_endian: false },
        _ if std::str::from_utf8(bytes).is_ok() => Units::Utf8,
        _ if bytes.utf8_chunks().all(|chunk| chunk.valid().is_ascii()) => Units::Latin1,
        _ => Units::Utf8WithStrayBytes,
    }
}
