//! From text to [`crate::ast`], by way of tree-sitter.
//!
//! The grammar is more lenient than scalac, so every node kind that is not handled is refused by name.

mod definitions;
mod dialect;
mod disguise;
mod enums;
mod grammar;
mod indentation;
mod literals;
mod parameters;
mod patterns;
mod terms;
mod tree;
mod types;

use std::ops::Range;

use margay_ir::Span;

use self::tree::{Node, Tree};
use crate::Diagnostic;
use crate::ast::{Dialect, File, Ident, Param};
use crate::limits::{
    DEEPEST_NESTING, LARGEST_FILE, MOST_ARGUMENTS, MOST_IMPORTS, MOST_LOCAL_FUNCTIONS, MOST_STATEMENTS,
};

const MOST_ERRORS: usize = 5;

pub fn file(file: u32, text: &str) -> Result<File, Vec<Diagnostic>> {
    let refuse = |at: usize, message: &str| {
        vec![Diagnostic::new(Span { file, start: at as u32, end: at as u32 }, message)]
    };
    if text.len() > LARGEST_FILE {
        return Err(refuse(0, "this file is larger than the limit of 4 MiB"));
    }

    let indentation::Reading { tree, dialect, doubts } = indentation::parse(text).map_err(|at| {
        refuse(text.floor_char_boundary(at), "syntax error: there is no Scala to be found from about here on")
    })?;

    let is_scala_3 = dialect != Dialect::Scala2;
    let mut parser = Parser { file, text, is_scala_3, doubts, placeholders: Vec::new(), errors: Vec::new() };
    let surveyed = parser.survey(&tree);
    let items = if parser.errors.is_empty() { parser.items(tree.root()) } else { Vec::new() };

    if parser.errors.is_empty() {
        return Ok(File { items, dialect, ..surveyed });
    }
    if let Some(at) = tree.root().has_error().then(|| ensuring_after_match(text)).flatten() {
        let advice = "syntax error: put braces around a `match` before `ensuring`, as in `{ x match { .. } } ensuring { .. }`";
        return Err(vec![Diagnostic::new(
            Span { file, start: at as u32, end: (at + "ensuring".len()) as u32 },
            advice,
        )]);
    }
    parser.errors.dedup_by_key(|error| error.span.start);
    parser.errors.truncate(MOST_ERRORS);
    Err(parser.errors)
}

/// The limit that `node` is beyond, if any.
fn excess(node: Node, imports: usize) -> Option<String> {
    if node.depth() > DEEPEST_NESTING {
        return Some(format!("this is nested deeper than the limit of {DEEPEST_NESTING} levels"));
    }

    let count = node.children().filter(Node::is_named).count();
    let functions = || parts(node).iter().filter(|part| part.kind() == "function_definition").count();
    let (limit, what) = match node.kind() {
        _ if imports > MOST_IMPORTS => (MOST_IMPORTS, "imports in one file"),
        _ if count <= MOST_LOCAL_FUNCTIONS => return None,
        "compilation_unit" | "template_body" | "enum_body" | "extension_definition" => return None,
        "arguments" if count > MOST_ARGUMENTS => (MOST_ARGUMENTS, "arguments"),
        "arguments" => return None,
        _ if count > MOST_STATEMENTS => (MOST_STATEMENTS, "statements, cases or parts"),
        _ if functions() > MOST_LOCAL_FUNCTIONS => (MOST_LOCAL_FUNCTIONS, "functions in one block"),
        _ => return None,
    };
    (!node.is_error()).then(|| format!("this is beyond the limit of {limit} {what}"))
}

/// Where `x match { .. } ensuring` is written. The grammar refuses it, and blames some other place.
fn ensuring_after_match(text: &str) -> Option<usize> {
    text.match_indices("ensuring").map(|(at, _)| at).find(|&at| {
        let Some(cases) = text[..at].trim_end().strip_suffix('}') else { return false };
        let mut depth = 1;
        let opening = cases.rfind(|next| {
            depth += i32::from(next == '}') - i32::from(next == '{');
            depth == 0
        });
        opening.is_some_and(|opening| cases[..opening].trim_end().ends_with("match"))
    })
}

struct Parser<'a> {
    file: u32,
    text: &'a str,
    is_scala_3: bool,
    /// The bytes whose meaning depends on a dialect that the file does not show.
    doubts: Vec<Range<usize>>,
    /// The `_`s seen so far in the innermost expression that can bind them.
    placeholders: Vec<Param>,
    errors: Vec<Diagnostic>,
}

impl<'a> Parser<'a> {
    /// Reports syntax errors and excessive depth, and notes what matters even in code that is skipped.
    fn survey(&mut self, tree: &Tree) -> File {
        let root = tree.root();
        let (mut file, mut imports) = (File::default(), 0);

        for node in tree.nodes() {
            imports += usize::from(node.kind() == "import_declaration");
            if let Some(excess) = excess(node, imports) {
                self.error(node, excess);
                return file;
            }
            if node.is_missing() || (node.is_error() && !children(node).iter().any(Node::has_error)) {
                self.syntax_error(node);
            }
            if self.errors.len() > 10 * MOST_ERRORS {
                return file;
            }
            if node.is_named() {
                self.note_inheritance(node, &mut file);
                self.note_name(node, &mut file);
                self.refuse_unicode_escapes(node);
            }
        }
        if root.has_error() && self.errors.is_empty() {
            self.error(root, "syntax error");
        }
        file
    }

    fn note_name(&self, node: Node, file: &mut File) {
        let is_package = || {
            self.text[node.end_byte()..].starts_with('.')
                || self.text[..node.start_byte()].trim_end().ends_with("package")
        };

        match self.source(node) {
            "choose" | "???" | "?" if node.kind().ends_with("identifier") => {
                file.hole_words.push(self.span(node))
            }
            "leon" => file.uses_leon |= is_package(),
            "stainless" => file.uses_stainless |= is_package(),
            _ => {}
        }
    }

    /// A proof ranges over all subclasses, so it matters even where one is declared in skipped code.
    fn note_inheritance(&self, node: Node, file: &mut File) {
        let span = self.span(node);
        let field = |name: &str| node.child_by_field_name(name);

        match node.kind() {
            "instance_expression" => {
                let header = self.source(node).split('{').next().unwrap_or_default();
                if child_of_kind(node, "template_body").is_some() || words(header).any(|word| word == "with")
                {
                    file.parents.extend(words(header).map(|word| Ident { name: word.into(), span }));
                }
            }
            "extends_clause" => {
                for parent in parts(node).into_iter().filter(|part| part.kind() != "arguments") {
                    // Type arguments are not extended.
                    let head = parent.child_by_field_name("type").filter(|_| parent.kind() == "generic_type");
                    let span = self.span(parent);
                    let names = words(self.source(head.unwrap_or(parent)));
                    file.parents.extend(names.map(|word| Ident { name: word.into(), span }));
                }
            }
            "type_definition" => {
                if let (Some(alias), Some(ty)) = (field("name"), field("type")) {
                    let alias = self.ident(alias).name;
                    file.aliases.extend(words(self.source(ty)).map(|word| (alias.clone(), word.into())));
                }
            }
            "arrow_renamed_identifier" | "as_renamed_identifier" => {
                if let (Some(alias), Some(name)) = (field("alias"), field("name")) {
                    file.aliases.push((self.ident(alias).name, self.ident(name).name));
                }
            }
            _ => {}
        }
    }

    fn syntax_error(&mut self, node: Node) {
        let first_line = self.source(node).lines().next().unwrap_or_default().trim_end();
        let span = Span { end: (node.start_byte() + first_line.len()) as u32, ..self.span(node) };

        let message = if node.is_missing() {
            let wanted = if node.is_named() {
                format!("some {}", describe(node))
            } else {
                format!("`{}`", node.kind())
            };
            format!("syntax error: expected {wanted}")
        } else if let Some(odd) = first_line.chars().find(|&own| is_invisible(own)) {
            format!(
                "syntax error: U+{:04X} is no part of Scala here; is the file in UTF-8, UTF-16 or Latin-1?",
                u32::from(odd)
            )
        } else if node.end_byte() >= self.text.trim_end().len() && self.source(node).contains('\n') {
            "syntax error: this is still open at the end of the file; is a closing bracket missing?".into()
        } else {
            format!(
                "syntax error: cannot make sense of `{}` here",
                first_line.chars().take(40).collect::<String>()
            )
        };
        self.errors.push(Diagnostic::new(span, message));
    }

    fn error(&mut self, node: Node, message: impl Into<String>) {
        self.errors.push(Diagnostic::new(self.span(node), message));
    }

    fn span(&self, node: Node) -> Span {
        // Indented blocks take in the white space that follows them.
        let length = self.source(node).trim_end().len();
        Span { file: self.file, start: node.start_byte() as u32, end: (node.start_byte() + length) as u32 }
    }

    fn source(&self, node: Node) -> &'a str {
        self.text.get(node.byte_range()).unwrap_or_default()
    }

    fn ident(&self, node: Node) -> Ident {
        Ident { name: self.source(node).trim_matches('`').into(), span: self.span(node) }
    }

    /// The names of `a.b.c`.
    fn path(&self, node: Node) -> Vec<Ident> {
        match parts(node).as_slice() {
            [] => vec![self.ident(node)],
            parts => parts.iter().flat_map(|&part| self.path(part)).collect(),
        }
    }
}

/// Control characters, odd spaces, and the private characters that stand for bytes which were no text.
fn is_invisible(character: char) -> bool {
    (character.is_control() && !character.is_ascii_whitespace())
        || matches!(character, '\u{a0}' | '\u{2000}'..='\u{200f}' | '\u{feff}' | '\u{100000}'..)
}

/// The names in the text of a type.
fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c.is_whitespace() || ".,()[]{}#@`".contains(c)).filter(|word| !word.is_empty())
}

/// All children but comments.
fn children(node: Node<'_>) -> Vec<Node<'_>> {
    node.children().filter(|child| !is_comment(child)).collect()
}

/// The children that are not punctuation, keywords or `end` markers.
fn parts(node: Node<'_>) -> Vec<Node<'_>> {
    let is_part = |child: &Node| child.is_named() && !is_comment(child) && child.kind() != "end_marker";
    node.children().filter(is_part).collect()
}

fn is_comment(node: &Node) -> bool {
    node.is_named() && matches!(node.kind(), "comment" | "block_comment")
}

fn child_of_kind<'t>(node: Node<'t>, kind: &str) -> Option<Node<'t>> {
    node.children().find(|child| child.kind() == kind)
}

/// What a kind of node is called in a message.
fn describe(node: Node) -> String {
    match node.kind() {
        "var_definition" | "var_declaration" => "`var`".into(),
        "instance_expression" => "`new`".into(),
        "integer_literal" => "a `Long`".into(),
        "assignment_expression" => "assignment".into(),
        "type_definition" => "an opaque, abstract or bounded type alias".into(),
        kind => match kind.strip_suffix("_expression") {
            Some(keyword @ ("while" | "for" | "try" | "throw" | "return")) => format!("`{keyword}`"),
            _ => kind.trim_start_matches('_').replace('_', " "),
        },
    }
}
