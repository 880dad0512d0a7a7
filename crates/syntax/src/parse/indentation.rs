//! Whether indentation has meaning.
//!
//! The grammar reads it as Scala 3 does, which gives some oddly indented Scala 2 another meaning, and
//! no error. So Scala 2 is parsed with every line flush left.

use tree_sitter::Tree;

use super::parts;

pub(super) fn parse(text: &str) -> Option<Tree> {
    let mut grammar = tree_sitter::Parser::new();
    grammar.set_language(&tree_sitter_scala::LANGUAGE.into()).ok()?;

    if is_scala_3(text) {
        return grammar.parse(text, None);
    }

    let flush = grammar.parse(flush_left(text), None)?;
    if !flush.root_node().has_error()
        && (imports(text, "leon") || !has_stray_statement(flush.root_node(), text))
    {
        return Some(flush);
    }
    grammar.parse(text, None).filter(|indented| !indented.root_node().has_error()).or(Some(flush))
}

pub(super) fn is_scala_3(text: &str) -> bool {
    imports(text, "stainless")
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
fn has_stray_statement(root: tree_sitter::Node, text: &str) -> bool {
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
