//! Who may name what: `private`, `protected` and their qualifiers.

use margay_ir::ClassId;

use super::{ModuleId, Scope, ScopeId, Symbols};

/// The default is that of a public definition.
#[derive(Clone, Copy, Debug, Default)]
pub struct Access {
    /// The package or object outside which it is hidden. A class counts as its companion.
    pub(crate) within: Option<ModuleId>,
    /// The class whose subclasses see it all the same.
    pub(crate) subclasses_of: Option<ClassId>,
    /// Marked `private[this]` or `protected[this]`.
    pub is_only_for_this: bool,
}

impl Symbols {
    /// Whether code in `scope` may name the definition, at least on its own `this`.
    pub fn is_accessible(&self, access: Access, scope: ScopeId) -> bool {
        let subclass = || self.class_around(scope).zip(access.subclasses_of);
        self.is_inside(access, scope) || subclass().is_some_and(|(class, of)| self.is_subclass(class, of))
    }

    /// Whether code in `scope` may select the member from another instance than `this`, of the class `receiver`.
    pub fn is_accessible_on(&self, access: Access, receiver: ClassId, scope: ScopeId) -> bool {
        let is_own_class = || self.class_around(scope).is_some_and(|own| self.is_subclass(receiver, own));
        let is_allowed =
            self.is_inside(access, scope) || (self.is_accessible(access, scope) && is_own_class());
        is_allowed && (!access.is_only_for_this || self.sees_all(scope))
    }

    /// Whether code in `scope` may name `module`, and each object on the way to it.
    pub fn is_reachable(&self, module: ModuleId, scope: ScopeId) -> bool {
        self.modules_around(module).all(|module| {
            let siblings = self.module_parent(module).map(|parent| &self.module(parent).names.terms);
            let entry = siblings.and_then(|terms| terms.get(self.module_name(module)));
            entry.is_none_or(|entry| self.is_accessible(entry.access, scope))
        })
    }

    fn is_inside(&self, access: Access, scope: ScopeId) -> bool {
        let Some(within) = access.within else { return true };
        let here = self.chain(scope).find_map(|scope| match scope {
            Scope::Module(module) => Some(*module),
            Scope::Class(class) => Some(self[*class].companion),
            _ => None,
        });
        self.sees_all(scope)
            || here.is_some_and(|here| self.modules_around(here).any(|around| around == within))
    }

    fn sees_all(&self, scope: ScopeId) -> bool {
        self.chain(scope).any(|scope| matches!(scope, Scope::Outside))
    }
}
