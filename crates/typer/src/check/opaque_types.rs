//! Where an opaque type is the type that it stands for.

use margay_ir::{ClassId, FunId, Name, TypeParam};
use margay_parser::ast::{Item, Node, TermKind, TypeKind};
use rustc_hash::FxHashSet;

use crate::Ty;
use crate::declare::{Source, defined_names};
use crate::typer::Typer;

fn mentions(node: Node, names: &FxHashSet<Name>) -> bool {
    let mut is_found = false;

    node.walk(&mut |inner| match inner {
        Node::Term(term) if let TermKind::Name(name) | TermKind::Select(_, name) = &term.kind => {
            is_found |= names.contains(&name.name)
        }
        Node::Type(tree) if let TypeKind::Named(path, _) = &tree.kind => {
            is_found |= path.iter().any(|part| names.contains(&part.name))
        }
        _ => {}
    });

    is_found
}

/// The names by which `item` hands on a value or a type that is among `names`.
fn heirs(item: &Item, names: &FxHashSet<Name>) -> Vec<Name> {
    let own = |item: &Item| defined_names(item).iter().map(|name| name.name.clone()).collect::<Vec<_>>();

    match item {
        Item::Import(import) | Item::Export(import) => import
            .names
            .iter()
            .filter(|(name, _)| names.contains(&name.name))
            .map(|(_, alias)| alias.clone())
            .collect(),
        _ if !mentions(Node::Item(item), names) => Vec::new(),
        Item::Extension(extension) => extension.members.iter().flat_map(own).collect(),
        Item::Template(template) => {
            let fields = template.param_lists.iter().flat_map(|list| &list.params);

            fields.map(|field| field.name.name.clone()).chain(own(item)).collect()
        }
        _ => own(item),
    }
}

impl Typer<'_> {
    /// An opaque type is seen through in the object around it. At the top level, that is by the functions of its
    /// file, and in its companion.
    pub(super) fn opaque_types_seen_by(&self, id: FunId) -> Vec<(ClassId, Vec<TypeParam>, Ty)> {
        let (symbols, function) = (&self.symbols, &self.symbols[id]);
        let is_seen = |class: &crate::ClassInfo| {
            let is_beside = function.owner.module == class.module
                && function.owner.class.is_none()
                && function.span.file == class.span.file;
            is_beside
                || symbols.is_in_module(
                    function.scope,
                    if symbols.is_object(class.module) { class.module } else { class.companion },
                )
        };
        let seen = symbols.class_ids().filter(|&class| symbols[class].is_opaque && is_seen(&symbols[class]));
        seen.filter_map(|class| {
            Some((class, symbols[class].type_params.clone(), symbols[class].fields.first()?.ty.clone()))
        })
        .collect()
    }

    /// Whether the text of `id` names an opaque type, or anything whose text does, and so on.
    pub(super) fn may_reach_opaque_type(&self, id: FunId) -> bool {
        let Source::Def(def, _) = self.text(id).source else { return true };
        let opaque = self.symbols.classes.iter().filter(|class| class.is_opaque);
        let mut names: FxHashSet<Name> = opaque.map(|class| class.name.clone()).collect();

        while !names.contains(&def.name.name) {
            let (count, mut found) = (names.len(), Vec::new());

            for (_, file) in self.input.files {
                file.walk(&mut |node| {
                    if let Node::Item(item) = node {
                        found.extend(heirs(item, &names));
                    }
                });
            }

            names.extend(found);

            if names.len() == count {
                return false;
            }
        }

        true
    }
}
