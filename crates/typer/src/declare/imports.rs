//! Imports. One from a package or an object that is not given is no error: most projects have many files.

use margay_parser::ast::{Ident, Import};

use crate::fault::Fault;
use crate::names::{Imported, Listing, Scope, Unseen};
use crate::typer::Typer;
use crate::{Binding, Builtin, ScopeId};

impl Typer<'_> {
    /// The scope after `import`, which has yet to be resolved.
    pub(crate) fn import_scope(&mut self, import: &Import, outer: ScopeId) -> ScopeId {
        let names = import.names.iter().map(|(name, alias)| (name.name.clone(), alias.clone())).collect();
        // Annotations are read before imports are resolved, and must not be taken from a stranger.
        let is_foreign =
            import.path.first().is_some_and(|root| !super::annotations::LIBRARIES.contains(&&*root.name));
        self.symbols.push(
            Scope::Import {
                from: Imported::Pending { is_foreign },
                names,
                wildcard: import.wildcard,
                givens: import.givens,
            },
            outer,
        )
    }

    pub(super) fn resolve_imports(&mut self) {
        for (scope, import) in std::mem::take(&mut self.declarations.imports) {
            self.resolve_import(import, scope);
        }
    }

    pub(crate) fn resolve_import(&mut self, import: &Import, scope: ScopeId) {
        let path: Vec<&str> = import.path.iter().map(|part| &*part.name).collect();
        let unseen = |may_be_own: bool| {
            Imported::Unseen(Unseen {
                source: format!("`{}`", path.join(".")),
                span: import.span,
                may_be_own,
            })
        };

        let source = match self.term_at(&import.path, scope) {
            Ok(Binding::Module(module)) => Imported::Module(module),
            Ok(Binding::Unmodelled(path)) => Listing::of(&path).map_or(unseen(false), Imported::Listed),
            Ok(Binding::Builtin(builtin @ (Builtin::BigInt | Builtin::Int | Builtin::Sys))) => {
                builtin_listing(builtin).map_or(unseen(false), Imported::Listed)
            }
            // The members of a value.
            Ok(_) => unseen(true),
            // An unknown root is most often a package that is not given.
            Err(Fault::Error(error)) if !self.may_be_package(&import.path, scope) => {
                self.report(error);
                unseen(false)
            }
            Err(_) => unseen(import.path.first().is_some_and(|root| {
                self.symbols.member_names.contains(&root.name)
                    || matches!(&*root.name, "this" | "super")
                    || matches!(self.symbols.term(scope, &root.name), Some(Binding::Local(_)))
            })),
        };

        if let Imported::Module(module) = source {
            self.report_misspelt_imports(import, module);
        }
        // A `given` has no name to hide anything with, but it may bring conversions.
        if import.givens && !matches!(source, Imported::Module(_)) {
            self.declarations.imports_unseen_givens = true;
        }
        if let Scope::Import { from, .. } = &mut self.symbols.scopes[scope.0].0 {
            *from = source;
        }
    }

    fn may_be_package(&self, path: &[Ident], scope: ScopeId) -> bool {
        path.first().is_some_and(|root| {
            root.name.starts_with(char::is_lowercase) && self.symbols.term(scope, &root.name).is_none()
        })
    }

    fn report_misspelt_imports(&mut self, import: &Import, module: crate::ModuleId) {
        for (name, _) in &import.names {
            let exists = self.symbols.term_entry(module, &name.name).is_some()
                || self.symbols.type_entry(module, &name.name).is_some()
                || self.symbols.module_class(module).is_some_and(|class| {
                    self.symbols.member(class, &name.name).is_some()
                        || self.symbols.unmodelled_member(class, &name.name).is_some()
                });
            if !exists && let Err(Fault::Error(error)) = self.not_in_module::<()>(module, name, "member") {
                self.report(error);
            }
        }
    }
}

pub(crate) fn builtin_listing(builtin: Builtin) -> Option<Listing> {
    Listing::of(match builtin {
        Builtin::BigInt | Builtin::BigIntWithPattern => "scala.math.BigInt",
        Builtin::Int => "scala.Int",
        Builtin::Sys => "scala.sys",
        _ => return None,
    })
}
