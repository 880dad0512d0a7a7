//! Whether indentation has meaning.
//!
//! The grammar reads it as Scala 3 does, which gives some oddly indented Scala 2 another meaning, and
//! no error. So Scala 2 is parsed with every line flush left.

use tree_sitter::{Node, Tree};

use super::{child_of_kind, nodes, parts};
use crate::ast::Dialect;

pub(super) fn parse(text: &str) -> Option<(Tree, Dialect)> {
    let mut grammar = tree_sitter::Parser::new();
    grammar.set_language(&tree_sitter_scala::LANGUAGE.into()).ok()?;

    let mut flush = None;
    if imports(text, "leon") {
        let tree = grammar.parse(flush_left(text), None)?;
        if !tree.root_node().has_error() && shown_dialect(tree.root_node(), text) == Dialect::Scala2 {
            return Some((tree, Dialect::Scala2));
        }
        flush = Some(tree);
    }

    let indented = grammar.parse(text, None)?;
    let least = if imports(text, "stainless") { Dialect::Scala3 } else { Dialect::Scala2 };
    let dialect = shown_dialect(indented.root_node(), text).max(least);
    let is_readable = !indented.root_node().has_error();
    if dialect == Dialect::Braceless || (dialect == Dialect::Scala3 && is_readable) {
        return Some((indented, dialect));
    }

    let flush = flush.or_else(|| grammar.parse(flush_left(text), None))?;
    let is_flush_readable = !flush.root_node().has_error();
    Some(match is_flush_readable && !has_stray_statement(flush.root_node(), text) {
        false if is_readable && is_flush_readable => (indented, Dialect::Braceless),
        false if is_readable || dialect == Dialect::Scala3 => (indented, dialect),
        _ => (flush, Dialect::Scala2),
    })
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
    nodes(root).map(|(node, _)| of_node(node)).max().unwrap_or_default()
}

fn imports(text: &str, library: &str) -> bool {
    text.lines().any(|line| {
        line.trim_start().strip_prefix("import ").is_some_and(|path| path.trim_start().starts_with(library))
    })
}

/// Moves each line's indentation to the end of the line before, so that every token keeps its offset.
fn flush_left(text: &str) -> Vec<u8> {
    let mut bytes = text.as_bytes().to_vec();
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
