//! Extension methods.

use margay_ir::FunId;
use margay_parser::ast::Ident;

use super::applications::Application;
use super::members::ADDED_TO_ALL;
use crate::fault::{Checked, blame, unsupported};
use crate::typer::{Env, Typer};
use crate::{Binding, Local, ModuleId, Tree, Ty};

impl<'a> Typer<'a> {
    /// The extension methods that `receiver.name` chooses among, if it means one. A member of the receiver's own
    /// comes first, even where it is not modelled.
    pub(super) fn extension_for(
        &mut self,
        receiver: &Tree,
        name: &Ident,
        is_own: bool,
        env: Env,
    ) -> Checked<Option<Vec<FunId>>> {
        let ty = self.vars.head(&receiver.ty);
        let mut beside = self.extensions_beside(&ty, name);
        // One in an object of Stainless's library comes by an import.
        let imported = self.extensions_among(
            self.symbols.libraries.stainless.then(|| self.symbols.term(env.scope, &name.name)).flatten(),
        );
        beside.extend(imported.into_iter().filter(|&id| {
            self.symbols[id].flags.bundled && self.symbols.is_object(self.symbols[id].owner.module)
        }));
        beside.retain(|&id| !self.symbols[id].flags.standard && self.extends(id, &receiver.ty));

        // Those of a library stand for real members.
        let (members, beside): (Vec<FunId>, Vec<FunId>) =
            beside.into_iter().partition(|&id| self.symbols[id].flags.bundled);
        if !members.is_empty() {
            return Ok(Some(members));
        }
        if is_own || !self.declarations.extension_names.contains(&name.name) {
            return Ok(None);
        }
        if self.declarations.unread_extension_names.contains(&name.name) {
            return unsupported(name.span, "an extension method of a class or a `given`");
        }

        let mut in_scope = match self.symbols.term(env.scope, &name.name) {
            Some(Binding::Unsupported(cause)) => return blame(&cause, name.span),
            found => self.extensions_among(found),
        };
        in_scope.retain(|&id| self.extends(id, &receiver.ty));

        // The compiler looks for conversions in scope, such as those of `Predef`, before it looks beside the class.
        // It also finds an extension that is hidden, or is imported twice.
        let others: Vec<FunId> =
            self.user_extensions(name).into_iter().filter(|id| !beside.contains(id)).collect();
        let has_rival = super::specifications::decoration(&ty, &name.name).is_some()
            || ADDED_TO_ALL.contains(&&*name.name)
            || self.may_add_member(&receiver.ty, &name.name, env)
            || others.into_iter().any(|id| self.extends(id, &receiver.ty));
        let found = if in_scope.is_empty() && !has_rival { beside } else { in_scope };
        match *found.as_slice() {
            [] => self.refuse_other_extensions(receiver, name),
            [_] if self.vars.is_certain(&receiver.ty) || self.user_extensions(name).len() == 1 => {
                Ok(Some(found))
            }
            _ => unsupported(name.span, "a call that fits several extension methods"),
        }
    }

    /// An extension that is hidden, is imported twice, or takes a converted receiver may still be what is meant.
    fn refuse_other_extensions(&mut self, receiver: &Tree, name: &Ident) -> Checked<Option<Vec<FunId>>> {
        let own = self.vars.head(&receiver.ty);
        let candidates = self.user_extensions(name);
        let may_apply = |id: FunId| {
            let formal = self.symbols[id].signature.params.first().map(|param| param.ty.clone());
            self.extends(id, &receiver.ty)
                || formal.is_some_and(|formal| {
                    own.widens_to(&formal)
                        || formal == Ty::Unit
                        || (matches!(formal, Ty::Function(..)) && self.as_function(&own).is_some())
                })
        };
        if candidates.into_iter().any(may_apply) {
            return unsupported(name.span, &format!("`{}` with a meaning of the program's own", name.name));
        }
        Ok(None)
    }

    pub(super) fn user_extensions(&self, name: &Ident) -> Vec<FunId> {
        let is_it = |&id: &FunId| {
            self.symbols[id].name == name.name
                && self.symbols[id].extension.is_some()
                && !self.symbols[id].flags.bundled
        };
        self.symbols.function_ids().filter(is_it).collect()
    }

    /// Whether the user has an extension of that name that code at `env` may see.
    pub(super) fn is_extension_in_scope(&self, name: &Ident, env: Env) -> bool {
        self.declarations.extension_names.contains(&name.name)
            && (self.declarations.unread_extension_names.contains(&name.name)
                || match self.symbols.term(env.scope, &name.name) {
                    Some(Binding::Functions(_)) => self.user_extensions(name).iter().any(|&id| {
                        self.symbols[id].signature.params.first().is_none_or(|param| {
                            !matches!(param.ty, Ty::Class(..) | Ty::Tuple(_) | Ty::String | Ty::Boolean)
                        })
                    }),
                    other => other.is_some(),
                })
    }

    /// Those in the companions of the receiver's classes, and in the objects around those classes.
    fn extensions_beside(&self, ty: &Ty, name: &Ident) -> Vec<FunId> {
        let mut modules: Vec<ModuleId> = Vec::new();
        for class in ty.class().into_iter().flat_map(|class| self.symbols.ancestors(class)) {
            for module in [self.symbols[class].module, self.symbols[class].companion] {
                if !modules.contains(&module) {
                    modules.push(module);
                }
            }
        }
        modules
            .into_iter()
            .flat_map(|module| self.extensions_among(self.symbols.term_in(module, &name.name)))
            .collect()
    }

    fn extensions_among(&self, binding: Option<Binding>) -> Vec<FunId> {
        match binding {
            Some(Binding::Functions(all)) => {
                all.into_iter().filter(|&id| self.symbols[id].extension.is_some()).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Whether a value of type `ty` can be the receiver. One whose own type is unknown has a reason to give.
    pub(super) fn extends(&mut self, extension: FunId, ty: &Ty) -> bool {
        self.declare_signature(extension);
        let signature = &self.symbols[extension].signature;
        let Some(receiver) = signature.params.first() else { return true };

        let types: Vec<Ty> = signature.type_params.iter().map(|_| self.vars.fresh()).collect();
        let formal = if self.symbols[extension].flags.standard {
            self.any_collection(&receiver.ty)
        } else {
            receiver.ty.clone()
        };
        let wanted = formal.with(&signature.type_params, &types);
        self.could_conform(ty, &wanted)
    }

    /// Inside an `extension`, Scala applies the other methods of that extension to its parameter.
    pub(super) fn unwritten_receiver(&self, name: &Ident, env: Env) -> Option<Local> {
        let (id, own) =
            self.symbols.enclosing(env.function).find_map(|id| Some((id, self.symbols[id].extension?)))?;
        let Binding::Functions(all) = self.symbols.term(env.scope, &name.name)? else { return None };

        let is_sibling = all.iter().any(|&other| self.symbols[other].extension == Some(own));
        self.symbols[id].signature.params.first().filter(|_| is_sibling).cloned()
    }

    pub(super) fn sibling_extension(
        &mut self,
        receiver: Tree,
        name: &Ident,
        application: &mut Application<'a>,
    ) -> Checked<Tree> {
        // Versions of Scala 3 differ on whether the receiver's own member, or another overload, is then meant.
        match self.symbols.term(application.env.scope, &name.name) {
            Some(Binding::Functions(all))
                if all.len() == 1 || self.symbols[application.env.function].flags.bundled =>
            {
                let has_own = self
                    .vars
                    .head(&receiver.ty)
                    .class()
                    .is_some_and(|class| self.symbols.member(class, &name.name).is_some());
                if has_own {
                    unsupported(name.span, "an extension with the name of a member")
                } else {
                    self.member(receiver, name, application)
                }
            }
            _ => {
                unsupported(name.span, "an overloaded method of the same `extension`, without its receiver,")
            }
        }
    }
}
