//! Which names a piece of code can lead to, to go by the text alone.
//!
//! This serves for code that is not read. It takes a name for every definition that has it.

use margay_ir::{Name, Span};
use margay_parser::ast::{
    DefKind, File, Item, Modifier, Node, PatternKind, TemplateKind, TermKind, TypeKind,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::declare::defined_names;

#[derive(Debug, Default)]
pub struct Mentions {
    /// What runs, or may run, once a name is used.
    by_name: FxHashMap<Name, Vec<Name>>,
    /// The names in each member and in each parent.
    by_place: Vec<(Span, Vec<Name>)>,
    /// The `implicit` and `given` definitions, which code uses without naming them.
    unnamed: Vec<Name>,
}

impl Mentions {
    pub(crate) fn add(&mut self, file: &File) {
        self.add_items(&file.items);
        file.walk(&mut |node| match node {
            Node::Item(Item::Package(_, Some(items))) => self.add_items(items),
            Node::Template(template) => {
                self.add_items(&template.body);
                let mut started: Vec<Name> = Vec::new();
                for parent in &template.parents {
                    let arguments = parent.arguments.iter().flat_map(|list| &list.terms).map(Node::Term);
                    let names: Vec<Name> =
                        arguments.chain([Node::Type(&parent.ty)]).flat_map(names_in).collect();
                    started.extend(names.iter().cloned());
                    self.by_place.push((parent.ty.span, names));
                }

                // The methods of an instance may be called without their names, as `toString` is.
                let runs = |item: &&Item| template.kind != TemplateKind::Object || !is_delayed(item);
                started.extend(template.body.iter().filter(runs).flat_map(|item| names_in(Node::Item(item))));
                self.by_name.entry(template.name.name.clone()).or_default().extend(started);
            }
            _ => {}
        });
    }

    fn add_items(&mut self, items: &[Item]) {
        for item in items {
            let (span, is_implicit) = match item {
                Item::Def(def) => {
                    (def.span, def.kind == DefKind::Given || def.modifiers.has(Modifier::Implicit))
                }
                Item::Template(template)
                    if template.kind == TemplateKind::Given || template.modifiers.has(Modifier::Implicit) =>
                {
                    (template.span, true)
                }
                Item::Destructure(definition) => (definition.span, false),
                Item::Extension(extension) => (extension.span, false),
                Item::Term(term) => (term.span, false),
                Item::Import(import) | Item::Export(import) => {
                    for (name, alias) in &import.names {
                        self.by_name.entry(alias.clone()).or_default().push(name.name.clone());
                    }
                    continue;
                }
                _ => continue,
            };

            let names = names_in(Node::Item(item));
            for defined in defined_names(item) {
                self.by_name.entry(defined.name).or_default().extend(names.iter().cloned());
            }
            self.unnamed.extend(names.iter().filter(|_| is_implicit).cloned());
            self.by_place.push((span, names));
        }
    }

    /// All names that the member or the parent at `place` can lead to.
    pub fn reached_from(&self, place: Span) -> FxHashSet<&Name> {
        let own = self.by_place.iter().filter(|(span, _)| *span == place).flat_map(|(_, names)| names);
        let (mut pending, mut reached): (Vec<&Name>, _) =
            (own.chain(&self.unnamed).collect(), FxHashSet::default());

        while let Some(name) = pending.pop() {
            if reached.insert(name) {
                pending.extend(self.by_name.get(name).into_iter().flatten());
            }
        }
        reached
    }
}

/// Whether the initialisation of an object passes over this member. An `apply` is called without its name.
fn is_delayed(item: &Item) -> bool {
    match item {
        Item::Def(def) => {
            !def.name.name.contains("apply")
                && (def.kind == DefKind::Def || def.modifiers.has(Modifier::Lazy))
        }
        Item::Template(_) | Item::Extension(_) => true,
        _ => false,
    }
}

fn names_in(code: Node) -> Vec<Name> {
    let mut names = Vec::new();
    code.walk(&mut |node| {
        let path = match node {
            Node::Term(term) if let TermKind::Name(name) | TermKind::Select(_, name) = &term.kind => {
                std::slice::from_ref(name)
            }
            Node::Type(tree) if let TypeKind::Named(path, _) = &tree.kind => path,
            Node::Pattern(pattern)
                if let PatternKind::Stable(path) | PatternKind::Apply(path, ..) = &pattern.kind =>
            {
                path
            }
            _ => &[],
        };
        names.extend(path.iter().map(|part| part.name.clone()));
    });
    names
}
