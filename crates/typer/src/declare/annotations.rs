//! Annotations, and the modifiers that say who may name a definition.

use margay_ir::Name;
use margay_parser::ast::{Constant, Constructor, Modifier, Modifiers, TermKind, TypeKind};

use crate::names::{Imported, Scope};
use crate::typer::Typer;
use crate::{Access, Owner, ScopeId};

/// The packages whose annotations Margay knows.
pub(super) const LIBRARIES: [&str; 5] = ["leon", "stainless", "scala", "annotation", "_root_"];

impl Typer<'_> {
    /// Whether a definition has the annotation of that name from one of the libraries. It needs no import, but
    /// one that the program defines, or imports from elsewhere, means nothing to Margay.
    pub(crate) fn is_annotated(&self, modifiers: &Modifiers, name: &str, scope: ScopeId) -> bool {
        modifiers.annotations.iter().any(|annotation| match &annotation.ty.kind {
            TypeKind::Named(path, _) if path.last().is_some_and(|last| &*last.name == name) => {
                match path.as_slice() {
                    [root, _, ..] => LIBRARIES.contains(&&*root.name),
                    _ => !self.is_foreign_annotation(name, scope),
                }
            }
            _ => false,
        })
    }

    /// It is asked while files are still being entered, so it looks at their text.
    fn is_foreign_annotation(&self, name: &str, scope: ScopeId) -> bool {
        let imports_it = |scope: &Scope| match scope {
            Scope::Import {
                from: Imported::Unseen(_) | Imported::Pending { is_foreign: true },
                names,
                ..
            } => names.iter().any(|(_, alias)| &**alias == name),
            _ => false,
        };
        self.declarations.user_class_names.contains(name) || self.symbols.chain(scope).any(imports_it)
    }

    pub(super) fn access(&self, modifiers: &Modifiers, owner: Owner) -> Access {
        if owner.function.is_some()
            || !(modifiers.has(Modifier::Private) || modifiers.has(Modifier::Protected))
        {
            return Access::default();
        }

        let own = owner.class.map_or(owner.module, |class| self.symbols[class].companion);
        let qualifier = modifiers.qualifier.as_ref().map(|qualifier| &qualifier.name);
        let named = self
            .symbols
            .modules_around(own)
            .find(|&module| Some(self.symbols.module_name(module)) == qualifier);
        Access {
            within: Some(named.unwrap_or(own)),
            subclasses_of: owner.class.filter(|_| modifiers.has(Modifier::Protected)),
            is_only_for_this: qualifier.is_some_and(|name| &**name == "this"),
        }
    }
}

/// The name in `@intrinsic("name")`, which only the bundled libraries have.
pub(super) fn intrinsic_name(modifiers: &Modifiers, owner: Owner) -> Option<Name> {
    annotation_text(modifiers, "intrinsic").filter(|_| owner.is_bundled)
}

/// The string in `@name("string")`.
pub(super) fn annotation_text(modifiers: &Modifiers, name: &str) -> Option<Name> {
    let argument = |annotation: &Constructor| match &annotation.arguments.first()?.terms.first()?.kind {
        TermKind::Constant(Constant::String(units)) => Some(String::from_utf16_lossy(units).into()),
        _ => None,
    };
    let is_it = |annotation: &&Constructor| {
        crate::syntax::type_name(&annotation.ty).is_some_and(|own| &**own == name)
    };
    modifiers.annotations.iter().filter(is_it).find_map(argument)
}
