//! Whether indentation has meaning.
//!
//! The grammar reads it as Scala 3 does, which gives some oddly indented Scala 2 another meaning, and
//! no error. So Scala 2 is parsed with every line flush left.

use std::cell::Cell;
use std::ops::ControlFlow;

use tree_sitter::{Node, ParseOptions, ParseState, Tree};

use super::{child_of_kind, nodes, parts};
use crate::ast::Dialect;
use crate::limits::DEEPEST_NESTING;

/// If the parser gave up, the offset at which it did.
type Parsed = Result<Tree, usize>;

pub(super) fn parse(text: &str) -> Result<(Tree, Dialect), usize> {
    let dialect_of = |parsed: &Parsed| {
        parsed.as_ref().map_or(Dialect::Scala2, |tree| shown_dialect(tree.root_node(), text))
    };
    let is_clean = |parsed: &Parsed| parsed.as_ref().is_ok_and(|tree| !tree.root_node().has_error());
    let is_scala_2 = |flush: &Parsed| {
        is_clean(flush)
            && dialect_of(flush) == Dialect::Scala2
            && (imports(text, "leon")
                || flush.as_ref().is_ok_and(|tree| !has_stray_statement(tree.root_node(), text)))
    };

    // Each parse takes a while, so the likelier one comes first.
    let bytes = with_plain_names(text);
    let is_for_stainless = imports(text, "stainless");
    let flush = (!is_for_stainless).then(|| parse_bytes(&flush_left(&bytes)));
    if let Some(flush) = flush.clone().filter(is_scala_2) {
        return Ok((flush?, Dialect::Scala2));
    }

    let indented = parse_bytes(&bytes);
    let dialect = dialect_of(&indented).max(if is_for_stainless { Dialect::Scala3 } else { Dialect::Scala2 });
    if dialect == Dialect::Braceless || (dialect == Dialect::Scala3 && is_clean(&indented)) {
        return Ok((indented?, dialect));
    }

    let flush = flush.unwrap_or_else(|| parse_bytes(&flush_left(&bytes)));
    match (is_clean(&indented), is_clean(&flush)) {
        // Only its indentation keeps the bodies together.
        (true, true) => Ok((indented?, Dialect::Braceless)),
        (false, true) if is_scala_2(&flush) => Ok((flush?, Dialect::Scala2)),
        (false, false) if dialect == Dialect::Scala2 => Ok((flush?, dialect)),
        _ => Ok((indented?, dialect)),
    }
}

fn parse_bytes(bytes: &[u8]) -> Parsed {
    /// Recovery from an error can read the rest of the file again for each token.
    const MOST_REREADS: usize = 24;
    const CHUNK: usize = 4096;

    let mut grammar = tree_sitter::Parser::new();
    grammar.set_language(&tree_sitter_scala::LANGUAGE.into()).map_err(|_| 0_usize)?;

    let (mut understood, mut has_error) = (0, false);
    let chunks_left = Cell::new(MOST_REREADS * (bytes.len() / CHUNK + 100));
    let is_hopeless = || chunks_left.get() == 0;

    let mut read = |at: usize, _| {
        chunks_left.set(chunks_left.get().saturating_sub(1));
        let rest = bytes.get(at..).filter(|_| !is_hopeless()).unwrap_or_default();
        &rest[..rest.len().min(CHUNK)]
    };
    let mut report = |state: &ParseState| {
        has_error |= state.has_error();
        if !has_error {
            understood = state.current_byte_offset();
        }
        if is_hopeless() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };

    let tree =
        grammar.parse_with_options(&mut read, None, Some(ParseOptions::new().progress_callback(&mut report)));
    tree.filter(|_| !is_hopeless()).ok_or(understood)
}

/// The oldest dialect that has all the syntax below `root`.
fn shown_dialect(root: Node, text: &str) -> Dialect {
    let of_node = |node: Node| match node.kind() {
        "then" | "indented_cases" | "colon_argument" | "end_marker" => Dialect::Braceless,
        "template_body" | "enum_body" if child_of_kind(node, "{").is_none() => Dialect::Braceless,
        "enum" | "extension" | "given" | "using" => Dialect::Scala3,
        "namespace_wildcard" if text.get(node.byte_range()) == Some("*") => Dialect::Scala3,
        _ => Dialect::Scala2,
    };
    nodes(root)
        .take_while(|&(_, depth)| depth <= DEEPEST_NESTING)
        .map(|(node, _)| of_node(node))
        .max()
        .unwrap_or_default()
}

fn imports(text: &str, library: &str) -> bool {
    text.lines().any(|line| {
        line.trim_start().strip_prefix("import ").is_some_and(|path| path.trim_start().starts_with(library))
    })
}

/// The grammar lacks the accents and vowel signs that Scala allows in a name, so it is shown letters for them.
fn with_plain_names(text: &str) -> Vec<u8> {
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
fn flush_left(text: &[u8]) -> Vec<u8> {
    let mut bytes = text.to_vec();
    for at in 1..bytes.len() {
        if bytes[at - 1] == b'\n' && matches!(bytes[at], b' ' | b'\t') {
            bytes.swap(at - 1, at);
        }
    }
    bytes
}

/// Whether a statement stands among definitions, as the rest of a body without braces would.
fn has_stray_statement(root: Node, text: &str) -> bool {
    let mut pending = vec![root];

    while let Some(body) = pending.pop() {
        for (previous, member) in parts(body).iter().zip(parts(body).iter().skip(1)) {
            let is_definition = ["_definition", "_declaration", "_clause", "_object"]
                .iter()
                .any(|end| member.kind().ends_with(end));
            if previous.kind() == "function_definition"
                && !is_definition
                && !text.get(member.byte_range()).is_some_and(|own| own.starts_with("require"))
            {
                return true;
            }
        }
        pending.extend(
            parts(body)
                .iter()
                .filter(|member| member.kind() != "function_definition")
                .filter_map(|member| member.child_by_field_name("body")),
        );
    }
    false
}
