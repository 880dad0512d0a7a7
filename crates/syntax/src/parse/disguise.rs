//! The text as the grammar is shown it, where the grammar would misread the real one. Every token keeps its
//! offset, so names and literals are still taken from the real text.

use std::ops::Range;

/// The grammar lacks the accents and vowel signs that Scala allows in a name, so it is shown letters for them.
pub(super) fn with_plain_names(text: &str) -> Vec<u8> {
    let mut bytes = text.as_bytes().to_vec();
    let mut is_in_name = false;

    for (at, character) in text.char_indices() {
        let is_mark = matches!(character, '\u{300}'..='\u{36f}' | '\u{94d}' | '\u{3099}' | '\u{309a}');
        if is_in_name && (is_mark || (!character.is_ascii() && character.is_alphabetic())) {
            bytes[at..at + character.len_utf8()].fill(b'x');
        } else {
            is_in_name = character.is_alphanumeric();
        }
    }
    bytes
}

/// Moves each line's indentation to the end of the line before, so that every token keeps its offset.
pub(super) fn flush_left(text: &[u8]) -> Vec<u8> {
    let mut bytes = text.to_vec();
    for at in 1..bytes.len() {
        if bytes[at - 1] == b'\n' && matches!(bytes[at], b' ' | b'\t') {
            bytes.swap(at - 1, at);
        }
    }
    bytes
}

/// For Scala 3, whose lines have meaning.
pub(super) fn with_plain_lines(text: &[u8]) -> Vec<u8> {
    let mut bytes = text.to_vec();
    let mut earlier: Vec<Line> = Vec::new();

    for line in lines(text).filter(|line| !line.code.is_empty()) {
        let code = &text[line.code.clone()];
        if code.starts_with(b"/*") {
            move_comment_up(&mut bytes, &line);
        } else if code.starts_with(b".ensuring") || code.starts_with(b".holds") {
            brace_body(&mut bytes, &earlier, &line);
        }
        earlier.extend((!code.starts_with(b"//")).then_some(line));
    }

    for (at, window) in text.windows(4).enumerate() {
        if window == b"if (" && text[..at].last().is_none_or(|before| !before.is_ascii_alphanumeric()) {
            enclose_condition(&mut bytes, at + 2);
        }
    }
    bytes
}

/// In `if (a + b) - c > 0 then`, the grammar takes `- c` for the first branch. So the spaces around the
/// condition, the first of which is at `start`, become parentheses.
fn enclose_condition(bytes: &mut [u8], start: usize) {
    const LONGEST: usize = 2000;

    let (mut depth, mut goes_on) = (0, false);
    for at in (start + 1..bytes.len()).take(LONGEST) {
        let rest = &bytes[at..];
        depth += i32::from(matches!(rest[0], b'(' | b'{')) - i32::from(matches!(rest[0], b')' | b'}'));
        let has_word = |word: &[u8]| {
            rest.strip_prefix(word).is_some_and(|after| after.first().is_some_and(u8::is_ascii_whitespace))
        };

        match depth {
            _ if rest[0] == b'"' || rest.starts_with(b"//") => return,
            1.. => {}
            0 if !goes_on
                && matches!(rest[1..].trim_ascii_start(), [b'+' | b'-', b' ' | b'\n' | b'\r', ..]) =>
            {
                goes_on = true
            }
            0 if goes_on && has_word(b" then") => {
                (bytes[start], bytes[at]) = (b'(', b')');
                return;
            }
            0 if goes_on && !has_word(b"if") && !has_word(b"else") => {}
            _ => return,
        }
    }
}

struct Line {
    indentation: usize,
    code: Range<usize>,
}

fn lines(text: &[u8]) -> impl Iterator<Item = Line> {
    let mut start = 0;
    text.split_inclusive(|&byte| byte == b'\n').map(move |line| {
        let indentation = line.len() - line.trim_ascii_start().len();
        let code = start + indentation..start + indentation + line.trim_ascii().len();
        start += line.len();
        Line { indentation, code }
    })
}

/// The grammar counts the comment in `/* c */ code` as indentation. So it becomes spaces on the line before.
fn move_comment_up(bytes: &mut [u8], line: &Line) {
    let Ok(code) = std::str::from_utf8(&bytes[line.code.clone()]) else { return };
    let Some((comment, rest)) = code[2..].split_once("*/") else { return };
    let Some(feed) = line.code.start.checked_sub(line.indentation + 1) else { return };

    if !rest.is_empty() && !comment.contains("/*") && !comment.contains('"') {
        let (blank, end) = (code.len() - rest.trim_start().len(), line.code.end - rest.trim_start().len());
        bytes[line.code.start..end].fill(b' ');
        bytes[feed..end].rotate_right(blank);
    }
}

/// Where `.ensuring` is less indented than the body before it, it takes the whole body, as if that had braces.
fn brace_body(bytes: &mut [u8], earlier: &[Line], line: &Line) {
    let body = earlier.iter().rev().take_while(|other| other.indentation > line.indentation).count();
    let Some(header) = earlier.iter().rev().nth(body).filter(|_| body > 0) else { return };

    let has_comment = |other: &Line| bytes[other.code.clone()].windows(2).any(|pair| pair == b"//");
    let is_after_code = earlier.last().is_some_and(|last| {
        !has_comment(last) && bytes[last.code.end..line.code.start].trim_ascii().is_empty()
    });

    if bytes[header.code.clone()].ends_with(b" =") && (line.indentation > 0 || is_after_code) {
        bytes[header.code.end - 2..header.code.end].copy_from_slice(b"={");
        bytes[line.code.start - 1] = b'}';
    }
}
