//! Imports, and paths through packages and objects.

use margay_ir::Name;

use super::prelude::{ROOT, STANDARD_NAMES};
use super::{Checked, Env, Fault, Typer, closest, error, not_found, outside_subset, unsupported};
use crate::ast::{Ident, Import, UNSEEN_NAMES};
use crate::symbols::{Binding, Module, ModuleId, Names, Scope, ScopeId};

impl Typer<'_> {
    pub(super) fn import_scope(&mut self, import: &Import, outer: ScopeId) -> ScopeId {
        let names = import.names.iter().map(|(name, alias)| (name.name.clone(), alias.clone())).collect();
        self.symbols.push(Scope::Import { module: None, names, wildcard: import.wildcard }, outer)
    }

    pub(super) fn resolve_imports(&mut self) {
        for (scope, import) in std::mem::take(&mut self.declarations.imports) {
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

    /// What is imported from a part of a library that is not modelled is unsupported.
    fn import_unsupported(&mut self, import: &Import, scope: ScopeId) {
        let is_mutable = import.path.iter().any(|part| &*part.name == "mutable");
        let is_harmless = |name: &Ident| {
            let is_standard =
                STANDARD_NAMES.contains(&&*name.name) && self.symbols.libraries.root().is_none();
            !is_mutable && (is_standard || matches!(&*name.name, "BigInt" | "Set" | "Map"))
        };

        let mut names = Names::default();
        for (name, alias) in import.names.iter().filter(|(name, _)| !is_harmless(name)) {
            names.refuse(alias, outside_subset(name.span, &format!("`{}`", name.name)));
        }
        if let Some(last) = import.path.last().filter(|_| import.wildcard) {
            let hidden: &[&str] = if is_mutable { &[UNSEEN_NAMES, "Set", "Map"] } else { &[UNSEEN_NAMES] };
            for &name in hidden {
                names.refuse(
                    &name.into(),
                    outside_subset(last.span, &format!("what `{}` defines", last.name)),
                );
            }
        }
        self.symbols.scopes[scope.0].0 = Scope::Local(names);
    }

    /// The package or object at `path`.
    pub(super) fn module_at(&self, path: &[Ident], scope: ScopeId) -> Checked<ModuleId> {
        let (Some(first), Some(last)) = (path.first(), path.last()) else { return Ok(ROOT) };

        // Packages are in lower case, and one that is not given is somebody's library.
        if first.name.starts_with(char::is_lowercase)
            && self.symbols.term(&self.program, scope, &first.name).is_none()
            && closest(first, ["leon", "stainless", "scala"].map(Name::from)).is_none()
        {
            return unsupported(first.span, &format!("the package `{}`", first.name));
        }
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
            None => self.not_in_module(module, name, "member"),
        }
    }

    /// The real libraries have more than their bundled models, so a name that is no likely slip may be right.
    pub(super) fn not_in_module<T>(&self, module: &Module, name: &Ident, what: &str) -> Checked<T> {
        let known = || module.names.terms.keys().chain(module.names.types.keys()).cloned();
        if (module.is_bundled && closest(name, known()).is_none())
            || module.names.terms.contains_key(UNSEEN_NAMES)
        {
            return unsupported(name.span, &format!("`{}.{}`", module.name, name.name));
        }
        not_found(name, format!("`{}` has no {what} `{}`", module.name, name.name), known())
    }

    pub(super) fn may_have_unseen_members(&self, env: Env) -> bool {
        self.declarations.has_conversions
            || self.symbols.term(&self.program, env.scope, UNSEEN_NAMES).is_some()
    }

    pub(super) fn unknown_name<T>(&self, name: &Ident, what: &str, scope: ScopeId) -> Checked<T> {
        if let Some(Binding::Unsupported(cause)) = self.symbols.term(&self.program, scope, UNSEEN_NAMES) {
            return Err(Fault::Unsupported(cause));
        }
        self.misses_standard.set(self.misses_standard.get() || STANDARD_NAMES.contains(&&*name.name));

        let message = format!("unknown {what} `{}`", name.name);
        let root = self.symbols.libraries.root().unwrap_or("stainless");
        match &*name.name {
            "List" | "Cons" | "Nil" | "ListOps" => {
                error(name.span, format!("{message}; add `import {root}.collection._`"))
            }
            "Option" | "Some" | "None" => error(name.span, format!("{message}; add `import {root}.lang._`")),
            own if ["Exception", "Error"].iter().any(|end| own.ends_with(end))
                || own.trim_end_matches(char::is_numeric) == "Tuple" =>
            {
                unsupported(name.span, &format!("`{own}`"))
            }
            _ => not_found(name, message, self.symbols.visible_names(scope)),
        }
    }
}

fn supported(binding: Binding, name: &Ident) -> Checked<Binding> {
    match binding {
        Binding::Unsupported(reason) => super::types::blame(&reason, name.span),
        binding => Ok(binding),
    }
}
