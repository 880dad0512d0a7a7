//! The first pass: enters every package, object and class, and notes what is left to do in each.

use margay_ir::{Class, ClassId, ClassKind, FunId, Name, TypeParam};

use super::functions::Owner;
use super::prelude::{ROOT, ROOT_SCOPE, UNNAMED};
use super::{Checked, Fault, Typer, error, not_found, outside_subset};
use crate::Diagnostic;
use crate::ast::{Def, File, Ident, Import, Item, Template, TemplateKind};
use crate::symbols::{Binding, ClassInfo, Module, ModuleId, Names, Scope, ScopeId, TypeBinding};

#[derive(Default)]
pub(super) struct Declarations<'a> {
    imports: Vec<(ScopeId, &'a Import)>,
    /// For each class, its text and the scope that has its type parameters.
    pub classes: Vec<(&'a Template, ScopeId)>,
    /// The plain objects that extend something, each as a class and as a module.
    pub heirs: Vec<(ClassId, ModuleId)>,
    defs: Vec<(&'a Def, Owner, ScopeId)>,
    /// What a command-line expression sees.
    user_modules: Vec<ModuleId>,
}

impl<'a> Typer<'a> {
    pub(super) fn declare_file(&mut self, file: &'a File, bundled: bool) {
        let owner = Owner { bundled, trusted: bundled, ..Owner::module(UNNAMED) };
        let is_packaged = matches!(file.items.first(), Some(Item::Package(_, None)));
        let scope =
            if is_packaged { ROOT_SCOPE } else { self.symbols.push(Scope::Module(UNNAMED), ROOT_SCOPE) };
        self.declare_items(&file.items, owner, scope);
    }

    fn declare_items(&mut self, items: &'a [Item], mut owner: Owner, mut scope: ScopeId) {
        for item in items {
            self.note_if_skipped(item, owner);
            match item {
                Item::Package(path, body) => {
                    let parent = if owner.module == UNNAMED { ROOT } else { owner.module };
                    let module =
                        path.iter().fold(parent, |parent, name| self.child_module(parent, &name.name));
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
                Item::Def(def) => self.declarations.defs.push((def, owner, scope)),
                Item::Template(template) if owner.class.is_none() => {
                    self.declare_template(template, owner, scope)
                }
                _ if owner.class.is_some() => self.declare_class_statement(item, owner, scope),
                Item::Unsupported(Some(name), span, what) => {
                    let names = &mut self.symbols.modules[owner.module.0].names;
                    names.terms.insert(name.name.clone(), Binding::Unsupported(outside_subset(*span, what)));
                    names
                        .types
                        .insert(name.name.clone(), TypeBinding::Unsupported(outside_subset(*span, what)));
                }
                Item::Destructure(pattern, ..) => {
                    let reason = outside_subset(pattern.span, "a pattern `val` outside any function");
                    let hide = |name: &Ident| (name.name.clone(), Binding::Unsupported(reason.clone()));
                    let terms = &mut self.symbols.modules[owner.module.0].names.terms;
                    terms.extend(pattern.binders().into_iter().map(hide));
                }
                Item::Term(term) if !self.symbols.modules[owner.module.0].is_object => {
                    self.diagnostics
                        .push(Diagnostic::new(term.span, "expected a class, an object or a `def` here"));
                }
                // What an object runs when it is first used is no part of any function.
                _ => {}
            }
        }
    }

    fn note_if_skipped(&mut self, item: &Item, owner: Owner) {
        let (name, cause) = match item {
            Item::Unsupported(name, span, what) if !what.contains("type alias") => {
                (name.as_ref(), outside_subset(*span, what))
            }
            Item::Term(term) if owner.class.is_none() => {
                (None, outside_subset(term.span, "a statement outside any function"))
            }
            Item::Destructure(pattern, ..) => {
                (None, outside_subset(pattern.span, "a pattern `val` outside any function"))
            }
            Item::Template(inner) if owner.class.is_some() => {
                (Some(&inner.name), outside_subset(inner.name.span, "a class or object inside a class"))
            }
            _ => return,
        };

        let outer =
            owner.class.map_or(&self.symbols.modules[owner.module.0].name, |class| &self.program[class].name);
        let name = [&**outer, name.map_or("<body>", |name| &name.name)].join(".");
        self.symbols.skipped.extend((!owner.trusted).then(|| (name.trim_start_matches('.').into(), cause)));
    }

    fn enter_module(&mut self, module: ModuleId, owner: Owner, outer: ScopeId) -> ScopeId {
        if !owner.bundled {
            self.declarations.user_modules.push(module);
        }
        self.symbols.push(Scope::Module(module), outer)
    }

    pub(super) fn child_module(&mut self, parent: ModuleId, name: &Name) -> ModuleId {
        if let Some(Binding::Module(existing)) = self.symbols.modules[parent.0].names.terms.get(name) {
            return *existing;
        }

        let module = ModuleId(self.symbols.modules.len());
        self.symbols.modules.push(Module { name: name.clone(), parent: Some(parent), ..Module::default() });
        self.symbols.modules[parent.0].names.terms.insert(name.clone(), Binding::Module(module));
        module
    }

    fn declare_template(&mut self, template: &'a Template, outer: Owner, scope: ScopeId) {
        let owner = Owner { trusted: outer.trusted || template.modifiers.has("@library"), ..outer };
        let is_case = template.modifiers.has("case");
        let is_object = template.kind == TemplateKind::Object;

        if is_object && !is_case && template.parents.is_empty() {
            return self.declare_object(template, owner, scope);
        }

        let class = self.declare_class(template, owner.module, scope);
        if is_object && !is_case {
            // Such an object is no supported value, but its functions need none.
            let module = self.child_module(owner.module, &template.name.name);
            self.declarations.heirs.push((class, module));
            return self.declare_object(template, owner, scope);
        }
        if is_case {
            let companion = self.child_module(owner.module, &template.name.name);
            self.symbols.modules[companion.0].class = Some(class);
        }

        let scope = self.declarations.classes[class.0 as usize].1;
        let scope = self.enter_class(class, scope);
        self.declare_items(&template.body, Owner { class: Some(class), ..owner }, scope);
    }

    fn declare_object(&mut self, template: &'a Template, owner: Owner, scope: ScopeId) {
        let module = self.child_module(owner.module, &template.name.name);
        if std::mem::replace(&mut self.symbols.modules[module.0].is_object, true) {
            self.defined_twice(&template.name);
        }

        let scope = self.enter_module(module, owner, scope);
        self.declare_items(&template.body, Owner { module, ..owner }, scope);
    }

    fn declare_class(&mut self, template: &'a Template, module: ModuleId, scope: ScopeId) -> ClassId {
        let id = ClassId(self.program.classes.len() as u32);
        let is_case = template.modifiers.has("case");
        let is_abstract = template.kind == TemplateKind::Trait || template.modifiers.has("abstract");

        let kind = match template.kind {
            _ if is_abstract => ClassKind::Abstract,
            TemplateKind::Object => ClassKind::Object,
            _ => ClassKind::Case,
        };
        let unsupported = match &template.unsupported {
            Some((span, what)) => Some(outside_subset(*span, what)),
            None if is_abstract == is_case => {
                Some(outside_subset(template.name.span, "a class that is neither abstract nor a case class"))
            }
            None if is_abstract && !template.fields.is_empty() => {
                Some(outside_subset(template.name.span, "an abstract class with parameters"))
            }
            None => None,
        };

        let (type_params, scope) = self.declare_type_params(&template.type_params, scope);
        let name = template.name.name.clone();
        let (fields, constructors) = (Vec::new(), Vec::new());
        self.program.classes.push(Class {
            name: name.clone(),
            kind,
            type_params,
            parent: None,
            fields,
            constructors,
            invariant: None,
        });
        self.symbols.classes.push(ClassInfo { module, methods: Default::default(), unsupported });
        self.declarations.classes.push((template, scope));

        if kind != ClassKind::Object
            && self.symbols.modules[module.0].names.types.insert(name, TypeBinding::Class(id)).is_some()
        {
            self.defined_twice(&template.name);
        }
        id
    }

    pub(super) fn defined_twice(&mut self, name: &Ident) {
        self.diagnostics.push(Diagnostic::new(name.span, format!("`{}` is already defined here", name.name)));
    }

    pub(super) fn declare_type_params(
        &mut self,
        names: &[Ident],
        outer: ScopeId,
    ) -> (Vec<TypeParam>, ScopeId) {
        let mut params = Vec::new();
        let mut table = Names::default();

        for name in names {
            self.type_params += 1;
            let param = TypeParam { id: self.type_params, name: name.name.clone() };
            table.types.insert(name.name.clone(), TypeBinding::Plain(margay_ir::Type::Param(param.clone())));
            params.push(param);
        }
        (params, self.symbols.push(Scope::Local(table), outer))
    }

    pub(super) fn import_scope(&mut self, import: &Import, outer: ScopeId) -> ScopeId {
        let names = import.names.iter().map(|(name, alias)| (name.name.clone(), alias.clone())).collect();
        self.symbols.push(Scope::Import { module: None, names, wildcard: import.wildcard }, outer)
    }

    pub(super) fn resolve_imports(&mut self) {
        for (scope, import) in self.declarations.imports.clone() {
            if let Err(fault) = self.resolve_import(import, scope) {
                self.report(fault);
            }
        }
    }

    pub(super) fn resolve_import(&mut self, import: &Import, scope: ScopeId) -> Checked<()> {
        let found = match self.module_at(&import.path, scope) {
            Err(Fault::Unsupported(_)) => {
                self.import_unsupported(import, scope);
                return Ok(());
            }
            found => found?,
        };
        if let Scope::Import { module, .. } = &mut self.symbols.scopes[scope.0].0 {
            *module = Some(found);
        }
        Ok(())
    }

    /// Scala's own library is not modelled, so what is imported from it by name is unsupported.
    fn import_unsupported(&mut self, import: &Import, scope: ScopeId) {
        let is_harmless = |name: &Ident| {
            matches!(&*name.name, "BigInt" | "Set" | "Map")
                && import.path.iter().all(|part| &*part.name != "mutable")
        };

        let mut names = Names::default();
        for (name, alias) in import.names.iter().filter(|(name, _)| !is_harmless(name)) {
            let reason = outside_subset(name.span, &format!("`{}`", name.name));
            names.terms.insert(alias.clone(), Binding::Unsupported(reason.clone()));
            names.types.insert(alias.clone(), TypeBinding::Unsupported(reason));
        }
        self.symbols.scopes[scope.0].0 = Scope::Local(names);
    }

    /// The package or object at `path`.
    pub(super) fn module_at(&self, path: &[Ident], scope: ScopeId) -> Checked<ModuleId> {
        let Some(last) = path.last() else { return Ok(ROOT) };
        match self.term_at(path, scope)? {
            Binding::Module(module) => Ok(module),
            _ => error(last.span, format!("`{}` is not an object or a package", last.name)),
        }
    }

    pub(super) fn term_at(&self, path: &[Ident], scope: ScopeId) -> Checked<Binding> {
        match path {
            [] => Ok(Binding::Module(ROOT)),
            [name] => match self.symbols.term(&self.program, scope, &name.name) {
                Some(binding) => supported(binding, name),
                None => self.unknown_name(name, "name", scope),
            },
            [prefix @ .., name] => self.module_member(self.module_at(prefix, scope)?, name),
        }
    }

    pub(super) fn module_member(&self, module: ModuleId, name: &Ident) -> Checked<Binding> {
        let module = &self.symbols.modules[module.0];
        match module.names.terms.get(&name.name) {
            Some(binding) => supported(binding.clone(), name),
            None => not_found(
                name,
                format!("`{}` has no member `{}`", module.name, name.name),
                module.names.terms.keys().cloned(),
            ),
        }
    }

    pub(super) fn unknown_name<T>(&self, name: &Ident, what: &str, scope: ScopeId) -> Checked<T> {
        let message = format!("unknown {what} `{}`", name.name);
        match &*name.name {
            "List" | "Cons" | "Nil" | "ListOps" => {
                error(name.span, format!("{message}; add `import leon.collection._`"))
            }
            "Option" | "Some" | "None" => error(name.span, format!("{message}; add `import leon.lang._`")),
            "copy" => super::unsupported(name.span, "`copy`"),
            _ => not_found(name, message, self.symbols.visible_names(scope)),
        }
    }

    pub(super) fn declare_members(&mut self) {
        for (def, owner, scope) in std::mem::take(&mut self.declarations.defs) {
            let function = self.declare_function(def, owner, scope);
            let name = def.name.name.clone();

            let overloads = match owner.class {
                Some(class) => self.symbols.classes[class.0 as usize].methods.entry(name).or_default(),
                None => match self.symbols.modules[owner.module.0]
                    .names
                    .terms
                    .entry(name)
                    .or_insert(Binding::Functions(Vec::new()))
                {
                    Binding::Functions(overloads) => overloads,
                    _ => {
                        self.defined_twice(&def.name);
                        continue;
                    }
                },
            };

            let types = |id: FunId| self.program[id].params.iter().map(|param| &param.ty);
            let is_supported = self.program[function].unsupported.is_none();
            let clashes = is_supported && overloads.iter().any(|&other| types(other).eq(types(function)));
            overloads.push(function);
            if clashes {
                self.defined_twice(&def.name);
            }
        }
    }

    pub(super) fn declare_outside_scope(&mut self) {
        let library = ["leon.lang", "leon.collection"].map(|path| self.package(path));
        let modules =
            library.into_iter().chain([UNNAMED]).chain(self.declarations.user_modules.iter().copied());
        self.symbols.outside =
            modules.fold(ROOT_SCOPE, |outer, module| self.symbols.push(Scope::Module(module), outer));
    }
}

fn supported(binding: Binding, name: &Ident) -> Checked<Binding> {
    match binding {
        Binding::Unsupported(reason) => super::types::blame(&reason, name.span),
        binding => Ok(binding),
    }
}
