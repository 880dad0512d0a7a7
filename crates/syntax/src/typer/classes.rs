//! The second pass: hierarchies, fields and invariants.

use indexmap::{IndexMap, IndexSet};
use margay_ir::{ClassId, ClassKind, Field, Name, Span, Type, Unsupported};
use rustc_hash::FxHashSet;

use super::functions::Owner;
use super::{Checked, Fault, Typer, error, outside_subset, unsupported};
use crate::ast::{Def, File, Ident, Item, Template, TermKind, TypeTree};
use crate::limits::DEEPEST_HIERARCHY;
use crate::symbols::{Binding, Names, Scope, ScopeId};

impl<'a> Typer<'a> {
    pub(super) fn is_bundled(&self, class: ClassId) -> bool {
        let file = self.declarations.classes[class.0 as usize].0.name.span.file;
        (file as usize) < crate::library::sources().len()
    }

    /// The scope of a class body: `this` and its members.
    pub(super) fn enter_class(&mut self, class: ClassId, outer: ScopeId) -> ScopeId {
        let own_types = self.program[class].type_params.iter().cloned().map(Type::Param).collect();
        let this = self.program.fresh.var("this", Type::Class(class, own_types));

        let terms = [(this.name.clone(), Binding::Var(this.clone()))].into_iter().collect();
        let scope = self.symbols.push(Scope::Local(Names { terms, ..Names::default() }), outer);
        self.symbols.push(Scope::Class(class, this), scope)
    }

    /// A `require` in a class body is part of its invariant. Anything else there runs on construction.
    pub(super) fn declare_class_statement(&mut self, item: &'a Item, owner: Owner, scope: ScopeId) {
        let Some(class) = owner.class else { return };

        if let Item::Term(term) = item
            && let TermKind::Apply(callee, args) = &term.kind
            && matches!(&callee.kind, TermKind::Name(name) if &*name.name == "require")
            && let Some(condition) = args.first()
        {
            return self.declare_invariant(class, condition, owner, scope);
        }

        let reason = match item {
            Item::Unsupported(_, span, what) => outside_subset(*span, what),
            Item::Term(term) => outside_subset(term.span, "a statement in a class body"),
            Item::Alias(alias) => outside_subset(alias.name.span, "a type alias inside a class"),
            _ => outside_subset(
                self.declarations.classes[class.0 as usize].0.name.span,
                "a class with such members",
            ),
        };
        self.symbols.classes[class.0 as usize].unsupported.get_or_insert(reason);
    }

    pub(super) fn resolve_classes(&mut self, files: &[File]) {
        let classes: Vec<ClassId> = (0..self.program.classes.len() as u32).map(ClassId).collect();

        self.for_each_class(&classes, Self::resolve_parent);

        let mut parents_first = classes.clone();
        parents_first.sort_by_cached_key(|&class| self.program.ancestors(class).count());
        self.for_each_class(&parents_first, Self::limit_ancestors);
        self.for_each_class(&parents_first, Self::inherit_type_params);

        self.declare_class_bodies();
        self.for_each_class(&classes, Self::resolve_fields);
        self.for_each_class(&classes, Self::check_variance);
        self.spoil_unseen_parents(files, &classes);

        for &class in &classes {
            for ancestor in self.program.ancestors(class).collect::<Vec<_>>() {
                if self.program[class].kind != ClassKind::Abstract {
                    self.program[ancestor].constructors.push(class);
                } else if self.is_open(class) {
                    self.program[ancestor].openings.push(class);
                }
            }
        }
        while self.spread_unsupported(&classes) {}
    }

    /// A class for which `step` fails is unsupported.
    fn for_each_class(&mut self, classes: &[ClassId], step: fn(&mut Self, ClassId) -> Checked<()>) {
        for &class in classes {
            if let Some(reason) = step(self, class).err().and_then(|fault| self.report(fault)) {
                self.spoil(class, &reason);
            }
        }
    }

    /// Where a parent was not linked to its subclass, any class of that name may be the one that is meant.
    fn spoil_unseen_parents(&mut self, files: &[File], classes: &[ClassId]) {
        let linked: FxHashSet<Span> =
            classes.iter().flat_map(|&class| self.named_parents(class)).map(|(_, span)| span).collect();
        let mut unseen: IndexMap<&Name, Span> = files
            .iter()
            .flat_map(|file| &file.parents)
            .filter(|parent| !linked.contains(&parent.span))
            .map(|parent| (&parent.name, parent.span))
            .collect();

        let mut next = 0;
        while let Some((&name, &span)) = unseen.get_index(next) {
            for (_, meant) in files.iter().flat_map(|file| &file.aliases).filter(|(alias, _)| alias == name) {
                unseen.entry(meant).or_insert(span);
            }
            next += 1;
        }

        for &class in classes {
            if let Some(&span) = unseen.get(&self.program[class].name) {
                let what =
                    "an anonymous subclass, or one that is local, ignored or declared through an alias,";
                self.spoil(class, &outside_subset(span, what));
            }
        }
    }

    /// The classes that `class` extends, each with the place that says so.
    fn named_parents(&self, class: ClassId) -> impl Iterator<Item = (ClassId, Span)> {
        let (template, scope) = self.declarations.classes[class.0 as usize];
        template
            .parents
            .iter()
            .filter_map(move |tree| Some((self.class_named_by(tree, scope).ok()?, tree.span)))
    }

    /// What a plain object inherits is not modelled, but it still hides outer definitions.
    pub(super) fn hide_inherited_names(&mut self) {
        for (class, module) in std::mem::take(&mut self.declarations.heirs) {
            let mut ancestors = IndexSet::from([class]);
            let mut next = 0;
            while let Some(&ancestor) = ancestors.get_index(next) {
                ancestors.extend(self.named_parents(ancestor).map(|(parent, _)| parent));
                next += 1;
            }

            let template = |class: &ClassId| self.declarations.classes[class.0 as usize].0;
            let inherited: Vec<&Ident> =
                ancestors.iter().skip(1).flat_map(|class| member_names(template(class))).collect();

            // Anything but the one override of a member may be an overload of it.
            let overrides = |name: &Ident| {
                let is_abstract = ancestors
                    .iter()
                    .skip(1)
                    .flat_map(|class| defs(template(class), name))
                    .all(|def| def.body.is_none());
                inherited.iter().filter(|other| other.name == name.name).count() == 1
                    && defs(template(&class), name).any(|def| is_abstract || def.modifiers.has("override"))
            };
            let names = &mut self.symbols.modules[module.0].names;

            for name in inherited.iter().filter(|name| !overrides(name)) {
                names.refuse(&name.name, outside_subset(name.span, "a member that an object inherits"));
            }
        }
    }

    fn spoil(&mut self, class: ClassId, reason: &Unsupported) -> bool {
        let slot = &mut self.symbols.classes[class.0 as usize].unsupported;
        let was_supported = slot.is_none();
        slot.get_or_insert_with(|| reason.clone());
        was_supported
    }

    /// Proofs range over all values of a hierarchy, so one unsupported class or field spoils it all.
    fn spread_unsupported(&mut self, classes: &[ClassId]) -> bool {
        let mut changed = false;

        for &class in classes {
            let root = self.program.root(class);
            let mut related = vec![class, root];
            let mut pending: Vec<&Type> = self.program[class].fields.iter().map(|field| &field.ty).collect();
            while let Some(ty) = pending.pop() {
                related.extend(ty.class());
                pending.extend(ty.parts());
            }

            if let Some(reason) =
                related.iter().find_map(|&other| self.symbols.class(other).unsupported.clone())
            {
                changed |= self.spoil(class, &reason) | self.spoil(root, &reason);
            }
        }
        changed
    }

    fn resolve_parent(&mut self, class: ClassId) -> Checked<()> {
        let (template, scope) = self.declarations.classes[class.0 as usize];

        let mut outcome = Ok(());
        for tree in self.real_parents(class) {
            // The parent is linked first, so that an unsupported child still spoils its hierarchy.
            let parent = match self.class_named_by(tree, scope) {
                Ok(parent) => parent,
                Err(fault) => {
                    outcome = Err(fault);
                    continue;
                }
            };
            if self.program.is_subclass(parent, class) {
                return error(tree.span, format!("`{}` inherits from itself", template.name.name));
            }
            if let Some(first) = self.program[class].parent.replace(parent) {
                let reason = outside_subset(tree.span, "a class with several parents");
                self.spoil(first, &reason);
                outcome = Err(Fault::Unsupported(reason));
            }

            if self.program[parent].kind != ClassKind::Abstract {
                outcome = outcome.and(unsupported(tree.span, "extending a concrete class"));
            }
        }
        outcome
    }

    fn limit_ancestors(&mut self, class: ClassId) -> Checked<()> {
        if self.program.ancestors(class).nth(DEEPEST_HIERARCHY + 1).is_none() {
            return Ok(());
        }
        self.program[class].parent = None;
        let span = self.declarations.classes[class.0 as usize].0.name.span;
        error(span, format!("this is beyond the limit of {DEEPEST_HIERARCHY} ancestors"))
    }

    /// The parents that are written, but for Scala's marker types, which add nothing.
    pub(super) fn real_parents(&self, class: ClassId) -> Vec<&'a TypeTree> {
        let (template, scope) = self.declarations.classes[class.0 as usize];
        let is_marker = |tree: &TypeTree| {
            ["AnyVal", "AnyRef", "Product", "Serializable"]
                .iter()
                .any(|name| self.is_scalas_own(tree, name, scope))
        };
        template.parents.iter().filter(|tree| !is_marker(tree)).collect()
    }

    fn resolve_fields(&mut self, class: ClassId) -> Checked<()> {
        let (template, scope) = self.declarations.classes[class.0 as usize];

        for param in &template.fields {
            let Some(tree) = &param.ty else { continue };
            if self.program[class].fields.iter().any(|field| field.name == param.name.name) {
                self.defined_twice(&param.name);
            }
            let ty = self.resolve_type(tree, scope)?;
            self.program[class].fields.push(Field { name: param.name.name.clone(), ty });
        }
        Ok(())
    }
}

fn defs<'t>(template: &'t Template, name: &Ident) -> impl Iterator<Item = &'t Def> {
    template.body.iter().filter_map(move |item| match item {
        Item::Def(def) if def.name.name == name.name => Some(def),
        _ => None,
    })
}

fn member_names(template: &Template) -> impl Iterator<Item = &Ident> {
    let defined = template.body.iter().flat_map(|item| match item {
        Item::Def(def) => vec![&def.name],
        Item::Template(inner) => vec![&inner.name],
        Item::Alias(alias) => vec![&alias.name],
        Item::Destructure(pattern, ..) => pattern.binders(),
        Item::Unsupported(name, ..) => name.iter().collect(),
        _ => Vec::new(),
    });
    template.fields.iter().map(|field| &field.name).chain(defined)
}
