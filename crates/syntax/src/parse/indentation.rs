//! Whether indentation has meaning.
//!
//! The grammar reads it as Scala 3 does, which gives some oddly indented Scala 2 another meaning, and
//! no error. So Scala 2 is parsed with every line flush left.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::disguise::{flush_left, with_plain_lines, with_plain_names};
use super::grammar::{Parsed, parse_bytes};
use super::tree::{Node, Tree};
use super::{child_of_kind, parts};
use crate::ast::Dialect;

pub(super) struct Reading {
    pub tree: Tree,
    pub dialect: Dialect,
    /// The bytes that may mean something else than the tree says.
    pub doubts: Vec<Range<usize>>,
}

/// Fails with the offset at which the parser gave up.
pub(super) fn parse(text: &str) -> Result<Reading, usize> {
    let bytes = with_plain_names(text);
    let dialect_of =
        |parsed: &Parsed| parsed.as_ref().map_or(Dialect::Scala2, |tree| shown_dialect(tree, text));
    let as_scala_3 =
        |parsed: Parsed, dialect: Dialect| Ok(Reading { tree: parsed?, dialect, doubts: Vec::new() });
    let as_scala_2 = |tree: Tree| Reading { doubts: Vec::new(), tree, dialect: Dialect::Scala2 };

    let is_for_leon = |flush: &mut Parsed| {
        is_clean(flush) && imports(flush, text, "leon") && dialect_of(flush) == Dialect::Scala2
    };

    // The word only says which reading to try first. It may be in a comment.
    let mut flush = text.contains("leon").then(|| parse_flush(&bytes));
    if let Some(flush) = flush.take_if(is_for_leon) {
        return flush.map(as_scala_2);
    }

    let indented = parse_bytes(&with_plain_lines(&bytes));
    let dialect = dialect_of(&indented).max(if imports(&indented, text, "stainless") {
        Dialect::Scala3
    } else {
        Dialect::Scala2
    });
    if dialect == Dialect::Braceless || (dialect == Dialect::Scala3 && is_clean(&indented)) {
        return as_scala_3(indented, dialect);
    }

    let flush = flush.unwrap_or_else(|| parse_flush(&bytes));
    match (&indented, &flush) {
        (Ok(three), Ok(two)) if is_clean(&indented) && is_clean(&flush) => {
            // Only its indentation keeps the bodies together.
            if stray_statements(two) > stray_statements(three) {
                return as_scala_3(indented, Dialect::Braceless);
            }
            Ok(Reading { doubts: differences(two, three), ..as_scala_2(flush?) })
        }
        _ if is_clean(&indented) => as_scala_3(indented, Dialect::Braceless),
        (_, Ok(two)) if dialect == Dialect::Scala2 || (is_clean(&flush) && stray_statements(two) == 0) => {
            flush.map(as_scala_2)
        }
        _ => as_scala_3(indented, dialect),
    }
}

fn is_clean(parsed: &Parsed) -> bool {
    parsed.as_ref().is_ok_and(|tree| !tree.root().has_error())
}

/// Until a line has ended in the brace of a class or an object, the grammar takes even column 0 for an indent.
fn parse_flush(bytes: &[u8]) -> Parsed {
    let mut flush = flush_left(bytes);
    let tree = parse_bytes(&flush)?;

    let is_cramped = |body: &Node| {
        let line = flush[body.start_byte()..]
            .split(|&byte| byte == b'\n')
            .next()
            .unwrap_or_default()
            .trim_ascii_end();
        line.starts_with(b"{ ") && !line.ends_with(b"}")
    };
    let bodies = parts(tree.root()).into_iter().filter_map(|item| item.child_by_field_name("body"));
    let cramped: Vec<usize> = bodies.filter(is_cramped).map(|body| body.start_byte()).collect();

    cramped.iter().for_each(|brace| flush[brace + 1] = b'\n');
    if cramped.is_empty() { Ok(tree) } else { parse_bytes(&flush) }
}

/// The branches and bodies of the first tree that the second lacks.
fn differences(tree: &Tree, other: &Tree) -> Vec<Range<usize>> {
    /// Without the white space that an indented block takes in.
    fn extent(node: Node) -> Range<usize> {
        let last = std::iter::successors(Some(node), |outer| {
            super::children(*outer).pop().filter(|last| !last.byte_range().is_empty())
        })
        .last();
        node.start_byte()..last.unwrap_or(node).end_byte()
    }
    let extents = |tree: &Tree| -> Vec<Range<usize>> {
        let can_differ =
            |node: &Node| matches!(node.kind(), "if_expression" | "function_definition" | "val_definition");
        tree.nodes().filter(can_differ).map(extent).collect()
    };

    let known: FxHashSet<Range<usize>> = extents(other).into_iter().collect();
    extents(tree).into_iter().filter(|extent| !known.contains(extent)).collect()
}

/// The oldest dialect that has all the syntax of the file.
fn shown_dialect(tree: &Tree, text: &str) -> Dialect {
    let of_node = |node: Node| match node.kind() {
        "then" | "indented_cases" | "colon_argument" | "end_marker" => Dialect::Braceless,
        "template_body" | "enum_body" if child_of_kind(node, "{").is_none() => Dialect::Braceless,
        "enum" | "extension" | "given" | "using" | "export" => Dialect::Scala3,
        "namespace_wildcard" if text.get(node.byte_range()) == Some("*") => Dialect::Scala3,
        "compilation_unit"
            if ["function_definition", "val_definition"]
                .iter()
                .any(|kind| child_of_kind(node, kind).is_some()) =>
        {
            Dialect::Scala3
        }
        _ => Dialect::Scala2,
    };
    tree.nodes().map(of_node).max().unwrap_or_default()
}

fn imports(parsed: &Parsed, text: &str, library: &str) -> bool {
    let declarations = parsed.iter().flat_map(Tree::nodes).filter(|node| node.kind() == "import_declaration");
    declarations.flat_map(parts).any(|part| text.get(part.byte_range()) == Some(library))
}

/// How many statements stand among definitions, as the rest of a body without braces would.
fn stray_statements(tree: &Tree) -> usize {
    let is_definition = |member: &Node| {
        ["_definition", "_declaration", "_clause", "_object"].iter().any(|end| member.kind().ends_with(end))
    };
    let bodies = tree.nodes().filter(|node| node.kind() == "template_body");
    bodies.flat_map(parts).filter(|member| !is_definition(member)).count()
}
