//! The first pass: enters every package, object and class, and notes what is left to do in each.

use margay_ir::{Class, ClassId, ClassKind, FunId, Name, Span, TypeParam};

use super::functions::Owner;
use super::prelude::{ROOT, ROOT_SCOPE, UNNAMED};
use super::{Typer, outside_subset};
use crate::Diagnostic;
use crate::ast::{Alias, Def, File, Ident, Import, Item, Template, TemplateKind, TypeParamTree};
use crate::symbols::{Binding, ClassInfo, Module, ModuleId, Names, Scope, ScopeId, TypeBinding};

#[derive(Default)]
pub(super) struct Declarations<'a> {
    pub imports: Vec<(ScopeId, &'a Import)>,
    /// Each with its type parameters, and the scope that has them.
    pub aliases: Vec<(&'a Alias, Vec<TypeParam>, ScopeId)>,
    /// Read once the type parameters of their hierarchies are known.
    class_bodies: Vec<(ClassId, Owner)>,
    /// For each class, its text and the scope that has its type parameters.
    pub classes: Vec<(&'a Template, ScopeId)>,
    /// The plain objects that extend something, each as a class and as a module.
    pub heirs: Vec<(ClassId, ModuleId)>,
    defs: Vec<(&'a Def, Owner, ScopeId)>,
    /// Whether an `implicit` or `given` definition may convert values, or give them members.
    pub has_conversions: bool,
    /// What a command-line expression sees.
    user_modules: Vec<ModuleId>,
}

impl<'a> Typer<'a> {
    pub(super) fn declare_file(&mut self, file: &'a File, bundled: bool) {
        let owner = Owner { bundled, trusted: bundled, ..Owner::module(UNNAMED) };
        let is_packaged = matches!(file.items.first(), Some(Item::Package(_, None)));
        let scope = self.symbols.push(Scope::File(file.dialect), ROOT_SCOPE);
        let scope = if is_packaged { scope } else { self.symbols.push(Scope::Module(UNNAMED), scope) };
        self.declare_items(&file.items, owner, scope);
    }

    fn declare_items(&mut self, items: &'a [Item], mut owner: Owner, mut scope: ScopeId) {
        for item in items {
            self.note_if_skipped(item, owner);
            self.declarations.has_conversions |= !owner.bundled && may_convert(item);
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
                Item::Def(def) => {
                    if let (Some(class), Some(body), true) =
                        (owner.class, &def.body, def.modifiers.has("@invariant"))
                    {
                        self.declare_invariant(class, body, owner, scope);
                    }
                    self.declarations.defs.push((def, owner, scope));
                }
                Item::Alias(alias) if owner.class.is_none() => self.declare_alias(alias, owner.module, scope),
                Item::Template(template) if owner.class.is_none() => {
                    self.declare_template(template, owner, scope)
                }
                _ if owner.class.is_some() => self.declare_class_statement(item, owner, scope),
                Item::Unsupported(Some(name), span, what) => {
                    self.symbols.modules[owner.module.0]
                        .names
                        .refuse(&name.name, outside_subset(*span, what));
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

        if template.modifiers.has("enum") && !is_case {
            let companion = self.child_module(owner.module, &template.name.name);
            for name in ["values", "valueOf", "fromOrdinal"] {
                let reason = outside_subset(Span::default(), &format!("`{name}` of an enum"));
                self.symbols.modules[companion.0].names.refuse(&name.into(), reason);
            }
        }
        self.declarations.class_bodies.push((class, owner));
    }

    pub(super) fn declare_class_bodies(&mut self) {
        for (class, owner) in std::mem::take(&mut self.declarations.class_bodies) {
            let (template, scope) = self.declarations.classes[class.0 as usize];
            let scope = self.enter_class(class, scope);
            self.declare_items(&template.body, Owner { class: Some(class), ..owner }, scope);
        }
        self.resolve_imports();
        self.declarations.defs.sort_by_key(|(def, ..)| def.span);
    }

    fn declare_alias(&mut self, alias: &'a Alias, module: ModuleId, outer: ScopeId) {
        let (params, scope) = self.declare_type_params(&alias.type_params, outer);
        let binding = TypeBinding::Alias(self.declarations.aliases.len());
        self.declarations.aliases.push((alias, params, scope));

        if self.symbols.modules[module.0].names.types.insert(alias.name.name.clone(), binding).is_some() {
            self.defined_twice(&alias.name);
        }
    }

    fn declare_object(&mut self, template: &'a Template, owner: Owner, scope: ScopeId) {
        let module = self.child_module(owner.module, &template.name.name);
        // The cases of an enum share their object with its companion.
        if !template.modifiers.has("enum")
            && std::mem::replace(&mut self.symbols.modules[module.0].is_object, true)
        {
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
                Some(outside_subset(template.name.span, "an abstract class or an enum with parameters"))
            }
            None => None,
        };

        let (type_params, scope) = self.declare_type_params(&template.type_params, scope);
        let name = template.name.name.clone();
        let (fields, constructors) = (Vec::new(), Vec::new());
        self.program.classes.push(Class {
            name: name.clone(),
            kind,
            is_covariant: template.type_params.iter().map(|param| param.is_covariant).collect(),
            type_params,
            openings: Vec::new(),
            parent: None,
            fields,
            constructors,
            invariant: None,
        });
        self.symbols.classes.push(ClassInfo {
            module,
            written_types: (0..template.type_params.len()).collect(),
            is_enum_case: is_case && template.modifiers.has("enum"),
            methods: Default::default(),
            unsupported,
        });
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

    pub(super) fn new_type_param(&mut self, name: &Name) -> TypeParam {
        self.type_params += 1;
        TypeParam { id: self.type_params, name: name.clone() }
    }

    /// Leaves out those with a lower bound.
    pub(super) fn declare_type_params(
        &mut self,
        written: &[TypeParamTree],
        outer: ScopeId,
    ) -> (Vec<TypeParam>, ScopeId) {
        let mut params = Vec::new();
        let mut table = Names::default();

        for TypeParamTree { name, .. } in written.iter().filter(|param| param.lower_bound.is_none()) {
            let param = self.new_type_param(&name.name);
            table.types.insert(name.name.clone(), TypeBinding::Plain(margay_ir::Type::Param(param.clone())));
            params.push(param);
        }
        (params, self.symbols.push(Scope::Local(table), outer))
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
                    // It is overloaded with something that is not read.
                    Binding::Unsupported(_) => continue,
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
        let paths =
            self.library_roots().flat_map(|root| [format!("{root}.lang"), format!("{root}.collection")]);
        let library: Vec<ModuleId> = paths.map(|path| self.package(&path)).collect();
        let modules =
            library.into_iter().chain([UNNAMED]).chain(self.declarations.user_modules.iter().copied());
        self.symbols.outside =
            modules.fold(ROOT_SCOPE, |outer, module| self.symbols.push(Scope::Module(module), outer));
    }
}

fn may_convert(item: &Item) -> bool {
    match item {
        Item::Template(template) => template.modifiers.has("implicit"),
        Item::Def(def) => def.modifiers.has("implicit") && def.param_lists.iter().any(|list| !list.implicit),
        Item::Unsupported(_, _, what) => what.starts_with("given"),
        _ => false,
    }
}
