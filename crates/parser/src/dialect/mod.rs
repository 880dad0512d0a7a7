//! Chooses between reading a file as Scala 2 and as Scala 3.

mod differences;
mod spills;

use crate::ast::{Dialect, File, ScalaVersion};
use crate::grammar::{self, Reading};
use crate::lexer::{Kind, Lexed};
use crate::limits::MOST_SYNTAX_ERRORS;

pub(crate) fn read(lexed: &Lexed, version: Option<ScalaVersion>) -> File {
    match version {
        Some(ScalaVersion::Scala2) => as_scala_2(grammar::read(lexed, ScalaVersion::Scala2)),
        Some(ScalaVersion::Scala3) => as_scala_3(grammar::read(lexed, ScalaVersion::Scala3)),
        None => choose(lexed),
    }
}

fn choose(lexed: &Lexed) -> File {
    let is_for_leon = imports(lexed, "leon");
    let is_for_stainless = imports(lexed, "stainless");

    // `if (c) then x` is Scala 2 as well, but nobody means it so.
    let has_then =
        || lexed.tokens.windows(2).any(|pair| pair[0].kind == Kind::CloseParen && pair[1].kind == Kind::Then);
    let mut two = is_for_leon.then(|| grammar::read(lexed, ScalaVersion::Scala2));
    if let Some(two) = two.take_if(|two| is_clean(two) && !shows_scala_3(two) && !has_then()) {
        return as_scala_2(two);
    }

    let three = grammar::read(lexed, ScalaVersion::Scala3);
    if is_clean(&three) && (is_for_stainless || shows_scala_3(&three)) {
        return as_scala_3(three);
    }
    let two = two.unwrap_or_else(|| grammar::read(lexed, ScalaVersion::Scala2));

    match (is_clean(&two), is_clean(&three)) {
        (true, true) if is_for_leon || two.signs.scala_2 => as_scala_2(two),
        (true, _) if two.signs.leading_operator && !is_for_leon => as_indented(three),
        (true, true) if spills::rule_out_scala_2(&two.items, &three.items) => as_indented(three),
        (true, true) => as_either(two, three),
        (false, true) => as_indented(three),
        // A slip in the indentation of Scala 3 must not let its bodies fall apart without a word.
        (true, false) if shows_scala_3(&three) && may_have_fallen_apart(&two) => as_scala_3(three),
        (true, false) if spills::rule_out_scala_2(&two.items, &three.items) => as_indented(three),
        (true, false) => as_scala_2(two),
        (false, false) if shows_scala_3(&three) && !is_for_leon => as_scala_3(three),
        (false, false) => with_errors(two, three, is_for_leon, is_for_stainless),
    }
}

/// Takes the reading with fewer errors, or else the one that gets further.
fn with_errors(two: Reading, three: Reading, is_for_leon: bool, is_for_stainless: bool) -> File {
    let badness = |reading: &Reading| {
        (reading.errors.len(), std::cmp::Reverse(reading.errors.iter().map(|error| error.span.start).min()))
    };
    let (in_two, in_three) = (badness(&two), badness(&three));

    if is_for_stainless && in_three <= in_two {
        as_scala_3(three)
    } else if is_for_leon && in_two.0 <= in_three.0 {
        as_scala_2(two)
    } else if in_three.0 < in_two.0 || spills::rule_out_scala_2(&two.items, &three.items) {
        as_indented(three)
    } else if in_two.0 < in_three.0 || two.signs.scala_2 {
        as_scala_2(two)
    } else {
        // The definitions without errors must still mean the same either way.
        let errors = if in_three < in_two { three.errors.clone() } else { two.errors.clone() };
        as_either(Reading { errors, ..two }, three)
    }
}

fn may_have_fallen_apart(two: &Reading) -> bool {
    !two.signs.scala_2 && spills::has_stray_statements(&two.items)
}

fn is_clean(reading: &Reading) -> bool {
    reading.errors.is_empty()
}

fn shows_scala_3(reading: &Reading) -> bool {
    reading.signs.dialect > Dialect::Scala2
}

/// Whether the path of some import starts with `library`.
fn imports(lexed: &Lexed, library: &str) -> bool {
    let text = |index: usize| {
        lexed.tokens.get(index).map_or("", |token| &lexed.text[token.start as usize..token.end as usize])
    };
    let mut is_in_import = false;

    lexed.tokens.iter().enumerate().any(|(index, token)| {
        is_in_import = token.kind == Kind::Import
            || (is_in_import && !token.starts_line() && token.kind != Kind::Semicolon);
        let root = if text(index + 1) == "_root_" { index + 3 } else { index + 1 };
        is_in_import
            && matches!(token.kind, Kind::Import | Kind::Comma)
            && text(root) == library
            && text(root + 1) == "."
    })
}

fn as_scala_2(reading: Reading) -> File {
    finish(reading, Dialect::Scala2)
}

fn as_scala_3(reading: Reading) -> File {
    let dialect = if reading.signs.colon_argument { Dialect::Braceless } else { reading.signs.dialect };
    finish(reading, dialect.max(Dialect::Scala3))
}

/// For a file that may show Scala 3 by its indentation alone.
fn as_indented(reading: Reading) -> File {
    if reading.signs.indented_block { finish(reading, Dialect::Braceless) } else { as_scala_3(reading) }
}

fn as_either(mut two: Reading, three: Reading) -> File {
    two.doubts.extend(differences::between(&two.items, &three.items));
    two.doubts.extend(three.doubts);
    File { is_dialect_known: false, ..as_scala_2(two) }
}

fn finish(reading: Reading, dialect: Dialect) -> File {
    let Reading { items, mut errors, mut doubts, .. } = reading;
    errors.sort_by_key(|error| error.span.start);
    errors.dedup();
    errors.truncate(MOST_SYNTAX_ERRORS);
    doubts.sort();
    doubts.dedup();
    File { items, errors, dialect, doubts, is_dialect_known: true, comments: Vec::new() }
}
