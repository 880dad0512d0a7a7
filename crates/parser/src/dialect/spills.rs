//! Bodies that only indentation holds together.
//!
//! Scala 2 ends such a body after its first statement, and the rest spills into the class. That may be
//! what the author of oddly indented Scala 2 meant, so it only counts if the result could not compile.

use rustc_hash::{FxHashMap, FxHashSet};

use super::differences::span_of;
use crate::ast::{Def, Item, Node, PatternKind, TermKind, TypeKind};

/// The methods that give `()`, and that a body often starts with.
const STATEMENTS: [&str; 5] = ["assert", "assume", "decreases", "println", "require"];

/// Common types that `()` is no value of.
const VALUE_TYPES: [&str; 10] =
    ["BigInt", "Boolean", "Char", "Int", "List", "Long", "Map", "Option", "Set", "String"];

/// Whether some method that Scala 3 reads as in `three` has fallen apart in `two`, into ill-typed code.
pub(super) fn rule_out_scala_2(two: &[Item], three: &[Item]) -> bool {
    let whole_ends: FxHashMap<u32, u32> = bodies(three)
        .into_iter()
        .flatten()
        .filter_map(as_def)
        .map(|def| (def.span.start, def.span.end))
        .collect();
    let bodies = bodies(two);
    let mut members = None;

    bodies.iter().any(|body| {
        body.iter().enumerate().any(|(index, item)| {
            let Some(def) = as_def(item) else { return false };
            let whole_end = whole_ends.get(&def.span.start).copied().unwrap_or_default();
            let after = &body[index + 1..];
            let count = after
                .iter()
                .take_while(|next| span_of(next).is_some_and(|span| span.end <= whole_end))
                .count();

            count > 0
                && (lacks_result(def)
                    || uses_parameter(
                        def,
                        &after[..count],
                        members.get_or_insert_with(|| member_names(&bodies)),
                    ))
        })
    })
}

/// Whether a statement stands among the definitions of a class or a file.
pub(super) fn has_stray_statements(items: &[Item]) -> bool {
    bodies(items).into_iter().flatten().any(|item| matches!(item, Item::Term(_)))
}

fn as_def(item: &Item) -> Option<&Def> {
    match item {
        Item::Def(def) => Some(def),
        _ => None,
    }
}

/// Of the file, and of the packages and classes that are not inside a method.
fn bodies(file: &[Item]) -> Vec<&[Item]> {
    let mut bodies = vec![file];
    let mut next = 0;
    while let Some(&body) = bodies.get(next) {
        bodies.extend(body.iter().filter_map(|item| match item {
            Item::Package(_, body) => body.as_deref(),
            Item::Template(template) => Some(template.body.as_slice()),
            _ => None,
        }));
        next += 1;
    }
    bodies
}

/// As in `def f: Int = require(c)`.
fn lacks_result(def: &Def) -> bool {
    let needs_value = def.result.as_ref().is_some_and(|result| match &result.kind {
        TypeKind::Named(path, _) => path.last().is_some_and(|last| VALUE_TYPES.contains(&&*last.name)),
        _ => false,
    });
    let is_statement = def.body.as_ref().is_some_and(|body| {
        matches!(&body.kind, TermKind::Apply(callee, _) if STATEMENTS.iter().any(|name| callee.is_name(name)))
    });
    needs_value && is_statement
}

/// The names that a statement in a class could mean, as far as the file shows them.
fn member_names<'a>(bodies: &[&'a [Item]]) -> FxHashSet<&'a str> {
    let mut names = FxHashSet::default();
    for item in bodies.iter().copied().flatten() {
        match item {
            Item::Def(def) => names.extend([&*def.name.name]),
            Item::Import(import) => names.extend(import.names.iter().map(|(_, alias)| &**alias)),
            Item::Destructure(definition) => names.extend(
                definition.patterns.iter().flat_map(|pattern| pattern.binders()).map(|own| &*own.name),
            ),
            Item::Template(template) => {
                let params =
                    template.param_lists.iter().flat_map(|list| &list.params).chain(&template.self_type);
                names.extend(params.map(|param| &*param.name.name).chain([&*template.name.name]));
            }
            _ => {}
        }
    }
    names
}

/// Whether the `spilled` statements mention a parameter of `def`, by a name that nothing else has.
fn uses_parameter(def: &Def, spilled: &[Item], members: &FxHashSet<&str>) -> bool {
    let (mut used, mut bound) = (FxHashSet::default(), FxHashSet::default());
    for item in spilled {
        Node::Item(item).walk(&mut |node| match node {
            Node::Term(term) => match &term.kind {
                TermKind::Name(name) => used.extend([&name.name]),
                TermKind::Lambda(params, _) => bound.extend(params.iter().map(|param| &param.name.name)),
                _ => {}
            },
            Node::Pattern(pattern) if let PatternKind::Bind(name, _) = &pattern.kind => {
                bound.extend([&name.name])
            }
            Node::Item(Item::Def(local)) => {
                let params = local.param_lists.iter().flat_map(|list| &list.params);
                bound.extend(params.map(|param| &param.name.name).chain([&local.name.name]));
            }
            _ => {}
        });
    }

    let mut params = def.param_lists.iter().flat_map(|list| &list.params).map(|param| &param.name.name);
    params.any(|name| used.contains(name) && !bound.contains(name) && !members.contains(&**name))
}
