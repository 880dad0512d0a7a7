//! Where two readings of one text have different trees.

use std::mem::{Discriminant, discriminant};

use margay_ir::Span;
use rustc_hash::FxHashSet;

use crate::ast::{Item, Node, PatternKind, TermKind, TypeKind};

/// A node without its children. Two trees over the same tokens are equal if they have the same of these.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Outline {
    form: Form,
    span: Span,
    /// Where the innermost definition or class around a statement starts.
    owner: Option<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Form {
    Item(Discriminant<Item>),
    Term(Discriminant<TermKind>),
    Pattern(Discriminant<PatternKind>),
    Type(Discriminant<TypeKind>),
}

/// Spans in the definitions of `chosen` that `other` reads differently.
pub(super) fn between(chosen: &[Item], other: &[Item]) -> Vec<Span> {
    let (chosen, other) = (outlines(chosen), outlines(other));
    if chosen == other {
        return Vec::new();
    }
    let in_chosen: FxHashSet<&Outline> = chosen.iter().collect();
    let in_other: FxHashSet<&Outline> = other.iter().collect();

    let only_chosen = chosen.iter().filter(|own| !in_other.contains(own)).map(|own| own.span);
    // A node of the other reading may reach beyond the definition it starts in, so only its start counts.
    let only_other = other.iter().filter(|own| !in_chosen.contains(own)).map(|own| own.span);
    let mut spans: Vec<Span> = only_chosen.collect();
    let starts: FxHashSet<u32> = spans.iter().map(|span| span.start).collect();
    spans.extend(
        only_other.filter(|span| !starts.contains(&span.start)).map(|span| Span { end: span.start, ..span }),
    );
    innermost(spans)
}

/// Drops each span that holds another, since any definition around it is around that one too.
fn innermost(mut spans: Vec<Span>) -> Vec<Span> {
    spans.sort_by_key(|span| (span.end, std::cmp::Reverse(span.start)));
    let mut kept: Vec<Span> = Vec::new();
    for span in spans {
        if kept.last().is_none_or(|last| last.start < span.start) {
            kept.push(span);
        }
    }
    kept
}

fn outlines(items: &[Item]) -> Vec<Outline> {
    let mut outlines = Vec::new();
    let mut pending: Vec<(Node, Option<u32>)> = items.iter().map(|item| (Node::Item(item), None)).collect();

    while let Some((node, mut owner)) = pending.pop() {
        let mut add = |form, span, owner| outlines.push(Outline { form, span, owner });
        match node {
            Node::Item(item) => {
                if let Some(span) = span_of(item) {
                    add(Form::Item(discriminant(item)), span, owner);
                    owner = if matches!(item, Item::Term(_)) { owner } else { Some(span.start) };
                }
            }
            Node::Template(template) => owner = Some(template.span.start),
            Node::Term(term) => add(Form::Term(discriminant(&term.kind)), term.span, None),
            Node::Pattern(pattern) => add(Form::Pattern(discriminant(&pattern.kind)), pattern.span, None),
            Node::Type(tree) => add(Form::Type(discriminant(&tree.kind)), tree.span, None),
        }
        pending.extend(node.children().into_iter().map(|child| (child, owner)));
    }
    outlines
}

pub(super) fn span_of(item: &Item) -> Option<Span> {
    Some(match item {
        Item::Package(..) => return None,
        Item::Import(import) | Item::Export(import) => import.span,
        Item::Template(template) => template.span,
        Item::Def(def) => def.span,
        Item::Alias(alias) => alias.span,
        Item::Destructure(definition) => definition.span,
        Item::Extension(extension) => extension.span,
        Item::Term(term) => term.span,
        Item::Error(_, span) => *span,
    })
}
