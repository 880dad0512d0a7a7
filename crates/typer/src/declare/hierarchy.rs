//! Parents and fields, and which hierarchies are supported.

use indexmap::IndexMap;
use margay_ir::{ClassId, ClassKind, Name, Span, Unsupported};
use margay_parser::ast::{Constructor, Item, Modifier, Node, TemplateKind, TypeKind, TypeTree};
use rustc_hash::FxHashSet;

use super::ClassText;
use crate::fault::{Checked, Fault, error, outside_subset, unsupported};
use crate::limits::DEEPEST_HIERARCHY;
use crate::typer::Typer;
use crate::{Access, Field, Owner, Ty};

/// Parents that add nothing to a case class.
const MARKERS: [&str; 6] = [
    "scala.AnyVal",
    "scala.AnyRef",
    "scala.Product",
    "scala.Serializable",
    "java.lang.Object",
    "java.io.Serializable",
];

impl<'a> Typer<'a> {
    pub(super) fn resolve_classes(&mut self) {
        let classes: Vec<ClassId> = self.symbols.class_ids().collect();
        self.for_each_class(&classes, Self::resolve_parent);

        let mut parents_first = classes.clone();
        parents_first.sort_by_cached_key(|&class| self.symbols.ancestors(class).count());
        self.for_each_class(&parents_first, Self::limit_ancestors);
        self.for_each_class(&parents_first, Self::inherit_type_params);
        self.for_each_class(&classes, Self::resolve_fields);
        self.for_each_class(&classes, Self::declare_abstract_params);
        self.for_each_class(&classes, Self::pass_arguments_to_parent);
        self.for_each_class(&classes, Self::check_variance);
        self.spoil_parents_of_unseen_classes(&classes);

        for &class in &classes {
            let own_types = self.symbols[class].type_params.iter().cloned().map(Ty::Param).collect();
            self.symbols[class].this = Some(self.local("this", Ty::Class(class, own_types)));

            for ancestor in self.symbols.ancestors(class).collect::<Vec<_>>() {
                if self.symbols[class].kind != ClassKind::Abstract {
                    self.symbols[ancestor].constructors.push(class);
                } else if self.is_open(class) {
                    self.symbols[ancestor].openings.push(class);
                }
            }
        }
        while self.spread_unsupported(&classes) {}
    }

    pub(crate) fn class_text(&self, class: ClassId) -> ClassText<'a> {
        self.declarations.classes[class.0 as usize]
    }

    /// Another program may extend a class that is not sealed. Only programs for Leon are taken to be complete.
    pub(super) fn is_open(&self, class: ClassId) -> bool {
        let template = self.class_text(class).template;
        !self.symbols.libraries.leon
            && !self.symbols.is_standard(class)
            && !template.modifiers.has(Modifier::Sealed)
            && template.kind != TemplateKind::Enum
    }

    /// A class for which `step` fails is unsupported.
    fn for_each_class(&mut self, classes: &[ClassId], step: fn(&mut Self, ClassId) -> Checked<()>) {
        for &class in classes {
            let is_doubtful = self.symbols[class].unsupported.is_some();
            if let Some(cause) = step(self, class).err().and_then(|fault| self.obstacle(fault, is_doubtful)) {
                self.spoil(class, &cause);
            }
        }
    }

    fn spoil(&mut self, class: ClassId, cause: &Unsupported) -> bool {
        let slot = &mut self.symbols[class].unsupported;
        let was_supported = slot.is_none();
        slot.get_or_insert_with(|| cause.clone());
        was_supported
    }

    /// The parents that are neither marker types, nor copied into the class.
    pub(super) fn real_parents(&self, class: ClassId) -> Vec<&'a Constructor> {
        self.unmarked_parents(class).into_iter().filter(|parent| !self.is_mixed_in(class, parent)).collect()
    }

    pub(super) fn is_mixed_in(&self, class: ClassId, parent: &Constructor) -> bool {
        self.declarations
            .mixins
            .iter()
            .any(|mixin| mixin.heir == class && std::ptr::eq(mixin.written, parent))
    }

    /// The parents that are written, but for Scala's marker types.
    pub(super) fn unmarked_parents(&self, class: ClassId) -> Vec<&'a Constructor> {
        let ClassText { template, scope, .. } = self.class_text(class);
        let is_marker = |parent: &Constructor| {
            self.unmodelled_path(&parent.ty, scope).is_some_and(|path| MARKERS.contains(&&*path))
        };
        template.parents.iter().filter(|parent| !is_marker(parent)).collect()
    }

    fn resolve_parent(&mut self, class: ClassId) -> Checked<()> {
        let ClassText { template, scope, of_enum, .. } = self.class_text(class);
        if template.parents.is_empty() {
            self.symbols[class].parent = of_enum;
        }

        let mut outcome = Ok(());
        for written in self.real_parents(class) {
            let span = written.ty.span;
            // The parent is linked first, so that an unsupported child still spoils its hierarchy.
            let parent = match self.class_named_by(&written.ty, scope) {
                Ok(parent) => parent,
                Err(fault) => {
                    outcome = Err(fault);
                    continue;
                }
            };
            if self.symbols.is_subclass(parent, class) {
                return error(span, format!("`{}` inherits from itself", template.name.name));
            }
            // The model of a library class has just the subclasses that the library gives it.
            if self.symbols[parent].is_bundled && !self.symbols[class].is_bundled {
                outcome = unsupported(span, "extending a class of the library");
                continue;
            }
            if let Some(first) = self.symbols[class].parent.replace(parent) {
                let cause = outside_subset(span, "a class with several parents");
                self.spoil(first, &cause);
                outcome = Err(Fault::Unsupported(cause));
            }

            if self.symbols[parent].kind != ClassKind::Abstract {
                outcome = outcome.and(unsupported(span, "extending a concrete class"));
            }
        }
        outcome
    }

    fn limit_ancestors(&mut self, class: ClassId) -> Checked<()> {
        if self.symbols.ancestors(class).nth(DEEPEST_HIERARCHY + 1).is_none() {
            return Ok(());
        }
        self.symbols[class].parent = None;
        error(self.symbols[class].span, format!("this is beyond the limit of {DEEPEST_HIERARCHY} ancestors"))
    }

    /// A field whose type is unsupported is still entered, so that its name is known.
    fn resolve_fields(&mut self, class: ClassId) -> Checked<()> {
        let ClassText { template, scope, owner, .. } = self.class_text(class);
        let mut outcome = Ok(());
        if self.symbols[class].collection.is_some() || self.symbols[class].kind == ClassKind::Abstract {
            return outcome;
        }

        for param in template.param_lists.iter().flat_map(|list| &list.params) {
            let name = param.name.name.clone();
            if !name.is_empty() && self.symbols[class].fields.iter().any(|field| field.name == name) {
                outcome = Err(Fault::Unsupported(self.defined_twice(&param.name)));
            }
            let is_special = self.symbols[class].is_opaque || self.symbols[class].is_adapter;
            let stand_in = self.symbols.standard_class("scala.members.Foreign").filter(|_| !is_special);
            let (ty, foreign) = match (self.param_type(param, scope), stand_in) {
                (Ok(ty), _) => (ty, None),
                (Err(Fault::Unsupported(cause)), Some(stand_in)) => {
                    self.symbols[class].unbuildable.get_or_insert(cause.clone());
                    (Ty::Class(stand_in, [].into()), Some(cause))
                }
                (Err(fault), _) => {
                    outcome = outcome.and(Err(fault));
                    (Ty::Unknown, None)
                }
            };
            if self.symbols[class].is_opaque
                && ty.exists(&|part| part.class().is_some_and(|own| self.symbols[own].is_opaque))
            {
                return unsupported(param.name.span, "an opaque type that is made of another");
            }

            let is_mutable = param.modifiers.has(Modifier::Var);
            let mut access = self.access(&param.modifiers, Owner { class: Some(class), ..owner });
            if self.symbols[class].is_plain && !is_mutable && !param.modifiers.has(Modifier::Val) {
                access = Access {
                    within: Some(self.symbols[class].companion),
                    subclasses_of: None,
                    is_only_for_this: true,
                };
            }
            self.symbols[class].fields.push(Field { name, ty, access, is_mutable, foreign });
        }
        outcome
    }

    /// A proof ranges over all subclasses, so it matters even where one is declared in code that is not read.
    /// Any class of the name that such a one extends may be the one that is meant.
    fn spoil_parents_of_unseen_classes(&mut self, classes: &[ClassId]) {
        let linked: FxHashSet<Span> = classes
            .iter()
            .flat_map(|&class| self.named_parents(class))
            .map(|(_, span)| span)
            .chain(self.declarations.adapted.iter().copied())
            .collect();
        let (mut unseen, mut aliases): (IndexMap<Name, Span>, Vec<(Name, Name)>) = Default::default();

        for (_, file) in self.input.files {
            file.walk(&mut |node| match node {
                Node::Template(template)
                    if template.kind != TemplateKind::Anonymous
                        || template.has_body
                        || template.parents.len() > 1 =>
                {
                    for parent in template.parents.iter().filter(|parent| !linked.contains(&parent.ty.span)) {
                        unseen.extend(head_names(&parent.ty).into_iter().map(|name| (name, parent.ty.span)));
                    }
                }
                Node::Item(Item::Alias(alias)) => {
                    let meant = alias.ty.iter().chain(&alias.bounds.upper).flat_map(all_names);
                    aliases.extend(meant.map(|meant| (alias.name.name.clone(), meant)));
                }
                Node::Item(Item::Import(import) | Item::Export(import)) => aliases
                    .extend(import.names.iter().map(|(name, alias)| (alias.clone(), name.name.clone()))),
                _ => {}
            });
        }

        let mut next = 0;
        while let Some((name, &span)) = unseen.get_index(next).map(|(name, span)| (name.clone(), span)) {
            for (_, meant) in aliases.iter().filter(|(alias, _)| *alias == name) {
                unseen.entry(meant.clone()).or_insert(span);
            }
            next += 1;
        }

        for &class in classes {
            if let Some(&span) =
                unseen.get(&self.symbols[class].name).filter(|_| !self.symbols[class].is_bundled)
            {
                let what =
                    "an anonymous subclass, or one that is local, ignored or declared through an alias,";
                self.spoil(class, &outside_subset(span, what));
                self.declarations.extended.insert(class);
            }
        }
        let parents: Vec<ClassId> =
            classes.iter().flat_map(|&class| self.named_parents(class)).map(|(parent, _)| parent).collect();
        self.declarations.extended.extend(parents);
    }

    /// The classes that `class` extends, each with the place that says so.
    pub(super) fn named_parents(&self, class: ClassId) -> impl Iterator<Item = (ClassId, Span)> {
        let ClassText { template, scope, .. } = self.class_text(class);
        template
            .parents
            .iter()
            .filter(move |parent| !self.is_mixed_in(class, parent))
            .filter_map(move |parent| Some((self.class_named_by(&parent.ty, scope).ok()?, parent.ty.span)))
    }

    /// Proofs range over all values of a hierarchy, so one unsupported class or field spoils it all.
    fn spread_unsupported(&mut self, classes: &[ClassId]) -> bool {
        let mut changed = false;

        for &class in classes {
            let root = self.symbols.root(class);
            let mut related = vec![class, root];
            let mut pending: Vec<&Ty> = self.symbols[class].fields.iter().map(|field| &field.ty).collect();
            while let Some(ty) = pending.pop() {
                related.extend(ty.class());
                pending.extend(ty.parts());
            }

            if let Some(cause) = related.iter().find_map(|&other| self.symbols[other].unsupported.clone()) {
                changed |= self.spoil(class, &cause) | self.spoil(root, &cause);
            }
        }
        changed
    }
}

/// The names of the classes that a parent may be. Its type arguments are not extended.
fn head_names(tree: &TypeTree) -> Vec<Name> {
    match &tree.kind {
        TypeKind::Named(path, _) if path.last().is_some_and(|last| &*last.name != "&") => {
            path.last().map(|last| last.name.clone()).into_iter().collect()
        }
        _ => all_names(tree),
    }
}

fn all_names(tree: &TypeTree) -> Vec<Name> {
    let mut names = Vec::new();
    Node::Type(tree).walk(&mut |node| match node {
        Node::Type(TypeTree { kind: TypeKind::Named(path, _), .. }) => {
            names.extend(path.last().map(|last| last.name.clone()))
        }
        Node::Type(TypeTree { kind: TypeKind::Projection(_, name), .. }) => names.push(name.name.clone()),
        _ => {}
    });
    names
}
