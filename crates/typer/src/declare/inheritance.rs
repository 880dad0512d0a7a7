//! What a class or an object inherits from parents that Margay does not model. It still hides outer names.

use indexmap::IndexSet;
use margay_ir::{ClassId, Name};
use margay_parser::ast::{Def, Item, Modifier, Template, TypeKind, TypeTree};

use super::{ClassText, hide, member_names};
use crate::fault::outside_subset;
use crate::names::{Inherited, Listing, Unseen};
use crate::typer::Typer;
use crate::{ModuleId, Owner, TypeBinding};

/// The classes that the package `scala` only has other names for.
const HOMES: [&str; 5] = ["scala", "scala.math", "java.lang", "java.io", "scala.collection"];

impl<'a> Typer<'a> {
    /// Outer classes come first, so each parent is looked up with the names that may hide it.
    pub(super) fn find_inherited_names(&mut self) {
        let mut classes: Vec<ClassId> =
            self.symbols.class_ids().filter(|&class| !self.symbols[class].is_bundled).collect();
        classes.sort_by_key(|&class| self.symbols[class].span);
        let heirs: indexmap::IndexMap<ClassId, ModuleId> = self.declarations.heirs.iter().copied().collect();

        for class in classes {
            let (ancestors, found) = self.ancestry(class);
            let inherited = match heirs.get(&class) {
                Some(&module) => &mut self.symbols.module_mut(module).inherited,
                None => &mut self.symbols[class].inherited,
            };
            inherited.listings.extend(found.listings);
            inherited.unseen = inherited.unseen.take().or(found.unseen);

            match heirs.get(&class) {
                Some(&module) => self.hide_in_object(class, module, &ancestors),
                None => self.hide_in_class(class, &ancestors),
            }
        }
    }

    /// The program's classes above `class`, by any parent or self type, and what the others give it.
    fn ancestry(&self, class: ClassId) -> (Vec<&'a Template>, Inherited) {
        let (mut classes, mut inherited, mut next) = (IndexSet::from([class]), Inherited::default(), 0);

        while let Some(&heir) = classes.get_index(next) {
            let ClassText { template, scope, .. } = self.class_text(heir);
            let self_type = template.self_type.iter().filter_map(|param| param.ty.as_ref());

            let parents = template.parents.iter().filter(|parent| !self.is_mixed_in(heir, parent));
            for tree in parents.map(|parent| &parent.ty).chain(self_type) {
                let binding = match &tree.kind {
                    TypeKind::Named(path, _) => self.type_at(path, tree.span, scope).ok(),
                    _ => None,
                };
                match binding {
                    Some(TypeBinding::Class(parent)) => {
                        classes.insert(parent);
                    }
                    Some(TypeBinding::Unmodelled(path)) if let Some(listing) = instance_listing(&path) => {
                        inherited.listings.push(listing)
                    }
                    _ => {
                        inherited.unseen.get_or_insert(self.unseen_parent(tree));
                    }
                }
            }
            if next > 0
                && template.body.iter().any(|item| matches!(item, Item::Export(export) if export.wildcard))
            {
                inherited.unseen = Some(Unseen {
                    source: format!("`{}`", template.name.name),
                    span: template.name.span,
                    may_be_own: true,
                });
            }
            next += 1;
        }
        (classes.into_iter().skip(1).map(|class| self.class_text(class).template).collect(), inherited)
    }

    fn unseen_parent(&self, tree: &TypeTree) -> Unseen {
        let name = match &tree.kind {
            TypeKind::Named(path, _) => path.last().map(|last| &last.name),
            _ => None,
        };
        let is_own = |name: &Name| {
            self.declarations.user_class_names.contains(name)
                || self.declarations.aliases.iter().any(|(alias, ..)| alias.name.name == *name)
        };
        let source = name.map_or("this parent".into(), |name| format!("`{name}`"));
        Unseen { source, span: tree.span, may_be_own: name.is_none_or(is_own) }
    }

    /// The members of a single parent are found as members. These are for the other parents.
    fn hide_in_class(&mut self, class: ClassId, ancestors: &[&'a Template]) {
        let template = self.class_text(class).template;
        if template.parents.len() < 2 && template.self_type.is_none() {
            return;
        }
        for item in ancestors.iter().flat_map(|ancestor| &ancestor.body) {
            let cause = outside_subset(template.name.span, "a member of one of several parents");
            hide(item, &cause, &mut self.symbols[class].inherited.names);
        }
    }

    fn hide_in_object(&mut self, class: ClassId, module: ModuleId, ancestors: &[&'a Template]) {
        let ClassText { template, owner, .. } = self.class_text(class);
        let inherited: Vec<_> = ancestors.iter().flat_map(|ancestor| member_names(ancestor)).collect();

        // Anything but the one override of a member may be an overload of it.
        let overrides = |name: &Name| {
            let is_abstract =
                ancestors.iter().flat_map(|ancestor| defs(ancestor, name)).all(|def| def.body.is_none());
            inherited.iter().filter(|other| other.name == *name).count() == 1
                && matches!(defs(template, name).collect::<Vec<_>>()[..], [own] if is_abstract || own.modifiers.has(Modifier::Override))
        };
        for name in &inherited {
            if overrides(&name.name) {
                self.declarations.overrides.insert((module, name.name.clone()));
                if ancestors.iter().flat_map(|ancestor| defs(ancestor, &name.name)).any(gives_int) {
                    self.declarations.int_overrides.insert((module, name.name.clone()));
                }
                continue;
            }
            let cause = outside_subset(name.span, "a member that an object inherits");
            let names = &mut self.symbols.module_mut(module).names;
            names.refuse_term(&name.name, cause.clone());
            if !names.types.contains_key(&name.name) {
                names.refuse_type(&name.name, cause);
            }
        }

        if let Some(Item::Term(statement)) =
            ancestors.iter().flat_map(|ancestor| &ancestor.body).find(|item| matches!(item, Item::Term(_)))
        {
            self.note_skipped(
                Owner { module, ..owner },
                "<body>",
                outside_subset(statement.span, "a statement that an object inherits"),
            );
        }
        if let Some(argument) =
            template.parents.iter().flat_map(|parent| &parent.arguments).flat_map(|list| &list.terms).next()
        {
            self.note_skipped(
                Owner { module, ..owner },
                "<body>",
                outside_subset(argument.span, "an argument to a superclass"),
            );
        }
    }
}

/// The members of the instances of a standard class.
fn instance_listing(path: &str) -> Option<Listing> {
    let name = match path.rsplit('.').next()? {
        "AnyRef" => "Object",
        name => name,
    };
    let is_alias = path.strip_prefix("scala.").is_some_and(|rest| !rest.contains('.'));
    Listing::of(&format!("{path}#")).or_else(|| {
        HOMES.iter().filter(|_| is_alias).find_map(|home| Listing::of(&format!("{home}.{name}#")))
    })
}

fn defs<'t>(template: &'t Template, name: &Name) -> impl Iterator<Item = &'t Def> {
    template.body.iter().filter_map(move |item| match item {
        Item::Def(def) if def.name.name == *name => Some(&**def),
        _ => None,
    })
}

fn gives_int(def: &Def) -> bool {
    let result = def.result.as_ref().map(|result| &result.kind);
    matches!(result, Some(TypeKind::Named(path, _)) if matches!(&path[..], [only] if &*only.name == "Int"))
}
