//! A flat copy of tree-sitter's tree. Each step in the original passes through many hidden nodes, and the
//! lowering takes several steps for each node.

use std::ops::Range;
use std::sync::LazyLock;

use tree_sitter::Language;

use crate::limits::DEEPEST_NESTING;

pub(super) static SCALA: LazyLock<Language> = LazyLock::new(|| tree_sitter_scala::LANGUAGE.into());

static KINDS: LazyLock<Vec<&'static str>> = LazyLock::new(|| {
    (0..SCALA.node_kind_count() as u16).map(|id| SCALA.node_kind_for_id(id).unwrap_or_default()).collect()
});

static FIELDS: LazyLock<Vec<&'static str>> = LazyLock::new(|| {
    (0..=SCALA.field_count() as u16).map(|id| SCALA.field_name_for_id(id).unwrap_or_default()).collect()
});

const ERROR: &str = "ERROR";

/// The nodes in the order of the text, each before its children. It ends one level below the deepest allowed.
pub(super) struct Tree(Vec<Entry>);

struct Entry {
    kind: &'static str,
    field: &'static str,
    bytes: Range<usize>,
    is_named: bool,
    is_missing: bool,
    has_error: bool,
    depth: usize,
    parent: Option<usize>,
    /// The position of the first entry that is not below this one.
    end: usize,
}

impl Tree {
    pub fn new(original: &tree_sitter::Tree) -> Self {
        let (mut entries, mut open): (Vec<Entry>, Vec<usize>) = Default::default();
        let mut cursor = original.walk();

        loop {
            let node = cursor.node();
            entries.push(Entry {
                kind: KINDS.get(usize::from(node.kind_id())).copied().unwrap_or(ERROR),
                field: cursor.field_id().map_or("", |id| FIELDS[usize::from(id.get())]),
                bytes: node.byte_range(),
                is_named: node.is_named(),
                is_missing: node.is_missing(),
                has_error: node.has_error(),
                depth: open.len(),
                parent: open.last().copied(),
                end: entries.len() + 1,
            });

            if open.len() <= DEEPEST_NESTING && cursor.goto_first_child() {
                open.push(entries.len() - 1);
                continue;
            }
            while !cursor.goto_next_sibling() {
                let Some(parent) = open.pop() else { return Self(entries) };
                entries[parent].end = entries.len();
                cursor.goto_parent();
            }
        }
    }

    pub fn root(&self) -> Node<'_> {
        Node { tree: self, index: 0 }
    }

    pub fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        (0..self.0.len()).map(|index| Node { tree: self, index })
    }
}

#[derive(Clone, Copy)]
pub(super) struct Node<'t> {
    tree: &'t Tree,
    index: usize,
}

impl<'t> Node<'t> {
    fn entry(&self) -> &'t Entry {
        &self.tree.0[self.index]
    }

    pub fn kind(&self) -> &'static str {
        self.entry().kind
    }

    pub fn byte_range(&self) -> Range<usize> {
        self.entry().bytes.clone()
    }

    pub fn start_byte(&self) -> usize {
        self.entry().bytes.start
    }

    pub fn end_byte(&self) -> usize {
        self.entry().bytes.end
    }

    /// False for punctuation and keywords.
    pub fn is_named(&self) -> bool {
        self.entry().is_named
    }

    pub fn is_missing(&self) -> bool {
        self.entry().is_missing
    }

    pub fn is_error(&self) -> bool {
        self.kind() == ERROR
    }

    pub fn has_error(&self) -> bool {
        self.entry().has_error
    }

    pub fn depth(&self) -> usize {
        self.entry().depth
    }

    pub fn parent(&self) -> Option<Self> {
        self.entry().parent.map(|index| Self { index, ..*self })
    }

    pub fn children(&self) -> impl Iterator<Item = Self> + use<'t> {
        let (tree, end) = (self.tree, self.entry().end);
        let inside = move |index: usize| (index < end).then_some(Self { tree, index });
        std::iter::successors(inside(self.index + 1), move |child| inside(child.entry().end))
    }

    pub fn children_by_field_name(&self, field: &str) -> impl Iterator<Item = Self> {
        self.children().filter(move |child| child.entry().field == field)
    }

    pub fn child_by_field_name(&self, field: &str) -> Option<Self> {
        self.children_by_field_name(field).next()
    }
}
