//! The first pass: enters every package, object and member of a file.

use margay_ir::{ClassId, Exception, Name, Span, TypeParam, Unsupported};
use margay_parser::ast::{
    Alias, Constructor, DefKind, File, Ident, Import, Item, Modifier, Modifiers, Node, PatternKind, Template,
    TemplateKind, Term, TermKind, TypeKind,
};

use super::Declarations;
use crate::check::Implicit;
use crate::fault::outside_subset;
use crate::names::{Entry, Listing, Module, Names, Scope, Unseen};
use crate::typer::Typer;
use crate::{Binding, Diagnostic, ModuleId, Owner, ScopeId, Symbols, TypeBinding, syntax};

impl<'a> Typer<'a> {
    /// `id` is the number of a file of the user's.
    pub(super) fn declare_file(&mut self, id: Option<u32>, file: &'a File) {
        let is_bundled = id.is_none();
        let owner = Owner {
            module: Symbols::UNNAMED,
            class: None,
            function: None,
            is_bundled,
            is_trusted: is_bundled,
        };
        let scope = Scope::File {
            file: id.unwrap_or(u32::MAX),
            dialect: file.dialect,
            is_dialect_known: file.is_dialect_known,
        };
        let mut scope = self.symbols.push(scope, self.symbols.top);

        if !matches!(file.items.first(), Some(Item::Package(_, None))) {
            scope = self.symbols.push(Scope::Module(Symbols::UNNAMED), scope);
        }
        self.declare_items(&file.items, owner, scope);
    }

    /// Notes the names that matter even in code that is not read.
    pub(super) fn note_names(&mut self, file: &File) {
        file.walk(&mut |node| match node {
            Node::Template(template) => {
                let members = member_names(template).map(|name| name.name.clone());
                self.symbols.member_names.extend(members);
                if template.kind != TemplateKind::Anonymous || template.has_body {
                    let parents = template.parents.iter().filter_map(|parent| syntax::type_name(&parent.ty));
                    self.declarations.parent_names.extend(parents.cloned());
                }
                if matches!(template.kind, TemplateKind::Class | TemplateKind::Trait) {
                    self.declarations.user_class_names.insert(template.name.name.clone());
                }
                if template.kind != TemplateKind::Object || !template.parents.is_empty() {
                    let extensions = template.body.iter().filter(|item| matches!(item, Item::Extension(_)));
                    let names = extensions.flat_map(defined_names).map(|name| name.name.clone());
                    self.declarations.unread_extension_names.extend(names);
                }
            }
            Node::Item(Item::Import(import) | Item::Export(import)) => {
                let renamed = import.names.iter().filter(|(name, alias)| name.name != *alias);
                self.declarations
                    .renamings
                    .extend(renamed.map(|(name, alias)| (name.name.clone(), alias.clone())));
            }
            Node::Pattern(pattern) if let PatternKind::Stable(path) = &pattern.kind => {
                self.declarations.pattern_names.extend(path.last().map(|last| last.name.clone()))
            }
            Node::Term(term) => self.symbols.has_writes |= may_write_in_place(term),
            Node::Item(item @ Item::Extension(_)) => self
                .declarations
                .extension_names
                .extend(defined_names(item).into_iter().map(|name| name.name.clone())),
            _ => {}
        });
    }

    /// Margay does not follow an extension under another name.
    pub(super) fn note_renamed_extensions(&mut self) {
        let Declarations { renamings, extension_names, unread_extension_names, .. } = &mut self.declarations;
        while let Some(position) = renamings.iter().position(|(name, _)| extension_names.contains(name)) {
            let (_, alias) = renamings.swap_remove(position);
            extension_names.insert(alias.clone());
            unread_extension_names.insert(alias);
        }
    }

    /// Scala 2 adds `getX` and the like beside a `@BeanProperty`.
    pub(super) fn hide_bean_accessors(&mut self, name: &Ident, modifiers: &Modifiers, owner: Owner) {
        let is_bean = |annotation: &Constructor| matches!(&annotation.ty.kind, TypeKind::Named(path, _) if path.iter().any(|part| part.name.ends_with("BeanProperty")));
        if modifiers.annotations.iter().any(is_bean) {
            let mut letters = name.name.chars();
            let property: String =
                letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
            for verb in ["get", "is", "set"] {
                self.unmodelled_names(owner).refuse_term(
                    &format!("{verb}{property}").into(),
                    outside_subset(name.span, "`@BeanProperty`"),
                );
            }
        }
    }

    pub(super) fn declare_items(&mut self, items: &'a [Item], mut owner: Owner, mut scope: ScopeId) {
        for item in items {
            if !owner.is_bundled {
                self.declarations.implicits.extend(Implicit::of(item, owner, scope));
                if let Item::Def(def) = item {
                    self.hide_bean_accessors(&def.name, &def.modifiers, owner);
                }
            }

            match item {
                Item::Package(path, body) => {
                    let parent = if owner.module == Symbols::UNNAMED { Symbols::ROOT } else { owner.module };
                    let module =
                        path.iter().fold(parent, |parent, name| self.named_module(parent, &name.name));
                    let inside = (Owner { module, ..owner }, self.enter_module(module, owner, scope));
                    match body {
                        Some(body) => self.declare_items(body, inside.0, inside.1),
                        None => (owner, scope) = inside,
                    }
                }
                Item::Import(import) => {
                    scope = self.import_scope(import, scope);
                    self.declarations.imports.push((scope, import));
                }
                Item::Export(export) => self.declare_export(export, owner),
                Item::Def(def)
                    if matches!(def.kind, DefKind::Def | DefKind::Val) && &*def.name.name != "this" =>
                {
                    self.declare_member(def, None, owner, scope)
                }
                Item::Def(_) | Item::Template(_)
                    if owner.class.is_none()
                        && let Some(def) = super::given_as_def(item) =>
                {
                    self.declare_member(self.arenas.defs.alloc(def), None, owner, scope)
                }
                Item::Extension(extension) => {
                    for member in &extension.members {
                        match member {
                            Item::Def(def) => self.declare_member(def, Some(extension), owner, scope),
                            other => self.skip(other, owner, scope),
                        }
                    }
                }
                Item::Alias(alias) if owner.class.is_none() => self.declare_alias(alias, owner, scope),
                Item::Alias(alias)
                    if let Some(class) = owner.class
                        && self.is_plain_member_alias(alias, class) =>
                {
                    let meaning = self.add_alias(alias, Vec::new(), scope);
                    self.symbols[class]
                        .inherited
                        .names
                        .types
                        .insert(alias.name.name.clone(), Entry::public(meaning));
                }
                Item::Template(template) if template.kind == TemplateKind::EnumCase => {}
                Item::Template(template) if owner.class.is_none() && template.kind != TemplateKind::Given => {
                    self.declare_template(template, owner, scope)
                }
                Item::Term(term)
                    if let Some(class) = owner.class
                        && let Some(condition) = required(term).or_else(|| self.guarded(term, scope)) =>
                {
                    self.declare_invariant(class, (Some(term), condition), owner, scope)
                }
                Item::Term(term) if owner.class.is_none() && !self.symbols.module(owner.module).is_object => {
                    self.skip(item, owner, scope);
                    self.report(Diagnostic::new(term.span, "expected a class, an object or a `def` here"));
                }
                _ => self.skip(item, owner, scope),
            }
        }
    }

    /// What is not read still hides outer definitions. A class that has it cannot be built, or not even used.
    fn skip(&mut self, item: &Item, owner: Owner, scope: ScopeId) {
        let (cause, is_code) = match item {
            Item::Def(def) if def.kind == DefKind::Var => (outside_subset(def.span, "`var`"), true),
            Item::Def(def) if def.kind == DefKind::Given => (outside_subset(def.span, "`given`"), true),
            Item::Def(def) => (outside_subset(def.span, "a second constructor"), true),
            Item::Template(inner) if inner.kind == TemplateKind::Given => {
                (outside_subset(inner.span, "`given`"), true)
            }
            Item::Template(inner) => {
                let is_ignored = self.is_annotated(&inner.modifiers, "ignore", scope);
                (outside_subset(inner.name.span, "a class or object inside a class"), !is_ignored)
            }
            Item::Destructure(definition) if definition.kind == DefKind::Var => {
                (outside_subset(definition.span, "`var`"), true)
            }
            Item::Destructure(definition) => {
                (outside_subset(definition.span, "a pattern `val` outside any function"), true)
            }
            Item::Alias(alias) => (outside_subset(alias.name.span, "a type alias inside a class"), false),
            Item::Term(term) if owner.class.is_some() => {
                (outside_subset(term.span, "a statement in a class body"), true)
            }
            Item::Term(term) => (outside_subset(term.span, "a statement outside any function"), true),
            Item::Error(_, span) => {
                (Unsupported { span: *span, reason: "this has a syntax error".into() }, false)
            }
            Item::Package(..) | Item::Import(_) | Item::Export(_) | Item::Extension(_) => return,
        };

        let names = defined_names(item);
        hide(item, &cause, self.unmodelled_names(owner));
        if let Some(class) = owner.class {
            // A statement may refuse some instances, and a member may replace an inherited one.
            let is_apart = !matches!(item, Item::Term(_) | Item::Error(..))
                && self.class_text(class).template.parents.is_empty();
            let info = &mut self.symbols[class];
            if is_apart { &mut info.unbuildable } else { &mut info.unsupported }.get_or_insert(cause.clone());
        }
        if is_code {
            self.symbols
                .unread_initialisers
                .extend(owner.class.is_none().then_some((owner.module, cause.span)));
            let name =
                names.first().filter(|name| !name.name.is_empty() && !matches!(item, Item::Destructure(_)));
            self.note_skipped(owner, name.map_or("<body>", |name| &name.name), cause);
        }
    }

    /// Where the members of `owner` go that have no definition which Margay models.
    fn unmodelled_names(&mut self, owner: Owner) -> &mut Names {
        match owner.class {
            Some(class) => &mut self.symbols[class].inherited.names,
            None => &mut self.symbols.module_mut(owner.module).names,
        }
    }

    pub(super) fn note_skipped(&mut self, owner: Owner, name: &str, cause: Unsupported) {
        let outer =
            owner.class.map_or(self.symbols.module_name(owner.module), |class| &self.symbols[class].name);
        let name = if outer.is_empty() { name.into() } else { format!("{outer}.{name}") };
        self.skipped.extend((!owner.is_trusted).then_some((name, cause)));
    }

    /// What is exported is not modelled, but it hides outer definitions in the whole body.
    fn declare_export(&mut self, export: &Import, owner: Owner) {
        let cause = outside_subset(export.span, "`export`");
        for (_, alias) in &export.names {
            self.unmodelled_names(owner).refuse_term(alias, cause.clone());
            self.unmodelled_names(owner).refuse_type(alias, cause.clone());
        }

        let inherited = match owner.class {
            Some(class) => &mut self.symbols[class].inherited,
            None => &mut self.symbols.module_mut(owner.module).inherited,
        };
        if export.wildcard || export.givens {
            inherited.unseen =
                Some(Unseen { source: "this `export`".into(), span: export.span, may_be_own: true });
        }
        if let Some(class) = owner.class {
            self.symbols[class].unsupported.get_or_insert(cause.clone());
        }
        self.note_skipped(owner, "<export>", cause);
    }

    fn declare_alias(&mut self, alias: &'a Alias, owner: Owner, outer: ScopeId) {
        let is_unbounded = alias.bounds.upper.is_none() && alias.bounds.lower.is_none();
        if let (true, Some(meant)) = (alias.modifiers.has(Modifier::Opaque) && is_unbounded, &alias.ty) {
            return self.declare_opaque_type(alias, meant, owner, outer);
        }

        let (params, scope) = self.declare_type_params(&alias.type_params, outer);
        let meaning = match self.refuse_bounds(&alias.type_params) {
            Ok(()) if alias.ty.is_some() && !alias.modifiers.has(Modifier::Opaque) => {
                TypeBinding::Alias(self.declarations.aliases.len())
            }
            _ => TypeBinding::Unsupported(outside_subset(
                alias.name.span,
                "an opaque, abstract or bounded type alias",
            )),
        };
        self.declarations.aliases.push((alias, params, scope));

        let access = self.access(&alias.modifiers, owner);
        self.define_type(owner.module, &alias.name, Entry { meaning, file: Some(alias.span.file), access });
    }

    pub(crate) fn add_alias(
        &mut self,
        alias: &'a Alias,
        params: Vec<TypeParam>,
        scope: ScopeId,
    ) -> TypeBinding {
        self.declarations.aliases.push((alias, params, scope));
        TypeBinding::Alias(self.declarations.aliases.len() - 1)
    }

    fn is_plain_member_alias(&self, alias: &Alias, class: ClassId) -> bool {
        let is_generic = !alias.type_params.is_empty() || !self.symbols[class].type_params.is_empty();
        alias.ty.is_some() && !is_generic && !alias.modifiers.has(Modifier::Opaque)
    }

    /// The opposite of the condition, if `statement` is `if (condition) throw new IllegalArgumentException(..)`.
    fn guarded(&self, statement: &'a Term, scope: ScopeId) -> Option<&'a Term> {
        let TermKind::If(condition, then, None) = &statement.kind else { return None };
        let TermKind::Throw(thrown) = &then.unbraced().kind else { return None };
        let is_guard =
            self.thrown_class(thrown, scope).is_some_and(|(class, _)| class == Exception::IllegalArgument);
        is_guard.then(|| self.kept(syntax::select((**condition).clone(), "unary_!", condition.span)))
    }

    pub(super) fn define_type(&mut self, module: ModuleId, name: &Ident, entry: Entry<TypeBinding>) {
        if self.symbols.module_mut(module).names.types.insert(name.name.clone(), entry).is_some() {
            let cause = self.defined_twice(name);
            self.symbols.module_mut(module).names.refuse_type(&name.name, cause);
        }
    }

    pub(crate) fn defined_twice(&mut self, name: &Ident) -> Unsupported {
        let reason = format!("`{}` is already defined here", name.name);
        self.report(Diagnostic::new(name.span, reason.clone()));
        Unsupported { span: name.span, reason }
    }

    pub(super) fn declare_object(
        &mut self,
        template: &'a Template,
        owner: Owner,
        scope: ScopeId,
    ) -> ModuleId {
        let is_package = template.modifiers.has(Modifier::Package);
        let parent =
            if is_package && owner.module == Symbols::UNNAMED { Symbols::ROOT } else { owner.module };
        let module = match is_package {
            true => self.named_module(parent, &template.name.name),
            false => self.defined_module(template, owner),
        };

        if std::mem::replace(&mut self.symbols.module_mut(module).is_object, true) {
            self.defined_twice(&template.name);
        }
        if !is_package {
            self.symbols.module_mut(module).inherited.listings.extend(Listing::of("java.lang.Object#"));
        } else if !owner.is_bundled {
            self.symbols.module_mut(module).package_object = Some(template.span);
        }

        let scope = self.enter_module(module, owner, scope);
        let scope = self.name_self(template, Binding::Module(module), scope);
        self.declare_items(&template.body, Owner { module, ..owner }, scope);
        module
    }

    /// The scope in which the `self` of `self =>` has this `meaning`.
    pub(super) fn name_self(&mut self, template: &Template, meaning: Binding, outer: ScopeId) -> ScopeId {
        let Some(param) = &template.self_type else { return outer };
        let terms = [(param.name.name.clone(), Entry::public(meaning))].into_iter().collect();
        self.symbols.push(Scope::Names(Names { terms, ..Names::default() }), outer)
    }

    pub(super) fn enter_module(&mut self, module: ModuleId, owner: Owner, outer: ScopeId) -> ScopeId {
        if !owner.is_bundled {
            self.declarations.user_modules.push(module);
        }
        self.symbols.push(Scope::Module(module), outer)
    }

    /// The module of that name in `parent`, which no name need lead to.
    pub(super) fn child_module(&mut self, parent: ModuleId, name: &Name) -> ModuleId {
        *self.declarations.modules.entry((parent, name.clone())).or_insert_with(|| {
            self.symbols.modules.push(Module {
                name: name.clone(),
                parent: Some(parent),
                ..Module::default()
            });
            ModuleId(self.symbols.modules.len() - 1)
        })
    }

    pub(super) fn named_module(&mut self, parent: ModuleId, name: &Name) -> ModuleId {
        let module = self.child_module(parent, name);
        self.symbols
            .module_mut(parent)
            .names
            .terms
            .entry(name.clone())
            .or_insert(Entry::public(Binding::Module(module)));
        module
    }

    /// The object that `template` is, or the companion that it comes with.
    pub(super) fn defined_module(&mut self, template: &Template, owner: Owner) -> ModuleId {
        let name = &template.name;
        let module = self.child_module(owner.module, &name.name);
        let (file, access) = (Some(name.span.file), self.access(&template.modifiers, owner));

        let names = &mut self.symbols.module_mut(owner.module).names;
        match names.terms.get(&name.name).map(|entry| &entry.meaning) {
            Some(Binding::Module(_)) if template.kind != TemplateKind::Object => {}
            None | Some(Binding::Module(_)) => drop(
                names
                    .terms
                    .insert(name.name.clone(), Entry { meaning: Binding::Module(module), file, access }),
            ),
            Some(_) => names.refuse_term(&name.name, shared_name(name.span)),
        }
        module
    }
}

pub(super) fn shared_name(span: Span) -> Unsupported {
    outside_subset(span, "a name that is both an object and a method")
}

/// Whether `term` may change an array or a field.
fn may_write_in_place(term: &Term) -> bool {
    const WRITERS: [&str; 6] = ["update", "copyToArray", "arraycopy", "Arrays", "Sorting", "transform"];
    match &term.kind {
        TermKind::Assign(..) => true,
        TermKind::Name(name) | TermKind::Select(_, name) => {
            WRITERS.contains(&&*name.name)
                || name.name.ends_with("InPlace")
                || crate::check::assigned_operator(&name.name).is_some()
        }
        _ => false,
    }
}

/// The condition, if `statement` is written as a `require`.
fn required(statement: &Term) -> Option<&Term> {
    match &statement.kind {
        TermKind::Apply(callee, args) if callee.is_name("require") => args.terms.first(),
        _ => None,
    }
}

/// Makes every use of what `item` defines unsupported.
pub(crate) fn hide(item: &Item, cause: &Unsupported, names: &mut Names) {
    let (is_term, is_type) = match item {
        Item::Alias(_) => (false, true),
        Item::Template(template) => (true, template.kind != TemplateKind::Object),
        Item::Error(..) | Item::Export(_) => (true, true),
        _ => (true, false),
    };
    for name in defined_names(item) {
        if is_term {
            names.refuse_term(&name.name, cause.clone());
        }
        if is_type {
            names.refuse_type(&name.name, cause.clone());
        }
    }
}

pub(crate) fn defined_names(item: &Item) -> Vec<Ident> {
    match item {
        Item::Def(def) => vec![def.name.clone()],
        Item::Template(template) => vec![template.name.clone()],
        Item::Alias(alias) => vec![alias.name.clone()],
        Item::Destructure(definition) => {
            definition.patterns.iter().flat_map(|pattern| pattern.binders()).cloned().collect()
        }
        Item::Extension(extension) => extension.members.iter().flat_map(defined_names).collect(),
        Item::Export(export) => {
            export.names.iter().map(|(name, alias)| Ident { name: alias.clone(), span: name.span }).collect()
        }
        Item::Error(name, _) => name.iter().cloned().collect(),
        Item::Package(..) | Item::Import(_) | Item::Term(_) => Vec::new(),
    }
}

pub(crate) fn member_names(template: &Template) -> impl Iterator<Item = Ident> {
    let params = template.param_lists.iter().flat_map(|list| &list.params).map(|param| param.name.clone());
    params.chain(template.body.iter().flat_map(defined_names))
}
