//! Members that a type does not have: extension methods, or else an error.

use margay_ir::{Expr, FunId, Type, TypeMap, Var};

use super::calls::Call;
use super::{Checked, Env, Typer, error, not_found, unsupported};
use crate::ast::{Ident, Term};
use crate::symbols::{Binding, ModuleId};

const OF_ALL: &str =
    "toString hashCode equals copy eq ne getClass ordinal productArity productPrefix synchronized";

const OF_NUMBERS: &str = include_str!("members/numbers.txt");
/// Of the collections, strings, tuples and functions in the libraries of Scala, Leon and Stainless.
const OF_CONTAINERS: &str = include_str!("members/containers.txt");

/// Built into the type checker, although Scala gets them by a conversion, and so a program may give them its own meaning.
const BY_CONVERSION: &str = "==> because holds passes ensuring -> ask qed mod abs min max";

fn lists(names: &str, name: &str) -> bool {
    names.split_whitespace().any(|known| known == name)
}

impl<'a> Typer<'a> {
    /// `receiver.name`, if the program has put that in the place of a member that is built in.
    pub(super) fn redefined_member(
        &mut self,
        receiver: &'a Term,
        name: &Ident,
        call: &mut Call<'a>,
    ) -> Checked<Option<Expr>> {
        if !lists(BY_CONVERSION, &name.name) {
            return Ok(None);
        }
        let may_convert = self.declarations.has_conversions && self.member_names.contains(&name.name);
        let [mut in_scope, _] = self.extensions(&Type::Unit, name, call.env);
        if in_scope.is_empty() && !may_convert {
            return Ok(None);
        }

        let ty = self.probe(receiver, call.env)?.ty().clone();
        let is_real = match ty.class() {
            Some(class) => {
                self.symbols.member(&self.program, class, &name.name).is_some()
                    || self.is_unmodelled_member(&ty, &name.name)
            }
            None => ty == Type::BigInt && lists(OF_NUMBERS, &name.name),
        };
        in_scope.retain(|&id| self.extends(id, &ty));

        match *in_scope.as_slice() {
            _ if is_real => Ok(None),
            [only] => {
                let receiver = self.infer(receiver, None, call.env)?;
                self.call_function(only, Some(receiver), call).map(Some)
            }
            [] if !may_convert => Ok(None),
            _ => unsupported(name.span, &format!("`{}` with a meaning of the program's own", name.name)),
        }
    }

    pub(super) fn extension_member(
        &mut self,
        receiver: Expr,
        ty: &Type,
        name: &Ident,
        call: &mut Call<'a>,
    ) -> Checked<Expr> {
        if matches!(ty, Type::Unknown(_)) {
            return match receiver.is_hole() {
                true => unsupported(receiver.span(), "a hole whose type is not written, and cannot be told,"),
                false => error(call.span, "cannot tell the type of this value; write it down"),
            };
        }

        // A real member wins over the user's extension, even where it is not modelled.
        let is_real = self.is_unmodelled_member(ty, &name.name);
        for mut candidates in self.extensions(ty, name, call.env) {
            candidates.retain(|&id| (self.program[id].flags.bundled || !is_real) && self.extends(id, ty));
            match *candidates.as_slice() {
                [] => {}
                [only] => return self.call_function(only, Some(receiver), call),
                _ => return unsupported(name.span, "a call that fits several extension methods"),
            }
        }

        let shown = self.show(ty, call.env.scope);
        let may_be_real = matches!(
            ty,
            Type::String | Type::Char | Type::Set(_) | Type::Bag(_) | Type::Map(..) | Type::Function(..)
        ) || (matches!(ty, Type::Tuple(_)) && &*name.name == "apply")
            || (ty.class().is_some() && matches!(&*name.name, "_1" | "_2" | "_3"));
        match ty.class() {
            _ if is_real || may_be_real || self.may_have_unseen_members(call.env) => {
                unsupported(name.span, &format!("`{}` on the type `{shown}`", name.name))
            }
            None if &*name.name == "apply" => {
                error(call.span, format!("a value of type `{shown}` takes no arguments"))
            }
            class => {
                let ancestors = class.into_iter().flat_map(|class| self.program.ancestors(class));
                let members = ancestors.flat_map(|class| {
                    let fields = self.program[class].fields.iter().map(|field| &field.name);
                    fields.chain(self.symbols.class(class).methods.keys())
                });
                not_found(name, format!("`{shown}` has no member `{}`", name.name), members.cloned())
            }
        }
    }

    fn is_unmodelled_member(&self, ty: &Type, name: &str) -> bool {
        lists(OF_ALL, name)
            || match ty {
                Type::Class(class, _) => self.is_bundled(*class) && lists(OF_CONTAINERS, name),
                Type::BigInt | Type::Int | Type::Byte | Type::Char => lists(OF_NUMBERS, name),
                Type::Param(_) | Type::Boolean | Type::Unit => false,
                _ => lists(OF_CONTAINERS, name),
            }
    }

    /// The extension methods of that name: first those in scope, then those beside the receiver's class.
    fn extensions(&self, ty: &Type, name: &Ident, env: Env) -> [Vec<FunId>; 2] {
        let member =
            |module: ModuleId, name: &str| self.symbols.modules[module.0].names.terms.get(name).cloned();
        let methods = |binding: Option<Binding>| match binding {
            Some(Binding::Functions(all)) => {
                all.into_iter().filter(|&id| self.symbols.signature(id).extension.is_some()).collect()
            }
            _ => Vec::new(),
        };

        let mut modules = Vec::new();
        for class in ty.class().into_iter().flat_map(|class| self.program.ancestors(class)) {
            let around = self.symbols.class(class).module;
            let companion = member(around, &self.program[class].name).and_then(|binding| match binding {
                Binding::Module(companion) => Some(companion),
                _ => None,
            });
            modules.extend(
                [around]
                    .into_iter()
                    .chain(companion)
                    .filter(|module| !modules.contains(module))
                    .collect::<Vec<_>>(),
            );
        }

        let beside = modules.into_iter().flat_map(|module| methods(member(module, &name.name))).collect();
        [methods(self.symbols.term(&self.program, env.scope, &name.name)), beside]
    }

    /// Whether a value of type `ty` can be the receiver. One that could not be declared has a reason to give.
    fn extends(&mut self, extension: FunId, ty: &Type) -> bool {
        let function = &self.program[extension];
        let Some(receiver) = function.params.first() else { return true };
        let types: Vec<Type> = function.type_params.iter().map(|_| self.unknowns.fresh()).collect();

        let wanted = TypeMap::new(&function.type_params, &types).apply(&receiver.ty);
        self.unknowns.could_conform(&self.program, ty, &wanted)
    }

    /// Inside an `extension`, Scala applies the other methods of that extension to its parameter.
    pub(super) fn unwritten_receiver(&self, name: &Ident, env: Env) -> Option<Var> {
        let (id, own) =
            self.enclosing(env.function).find_map(|id| Some((id, self.symbols.signature(id).extension?)))?;

        let Binding::Functions(all) = self.symbols.term(&self.program, env.scope, &name.name)? else {
            return None;
        };
        let is_sibling = all.iter().any(|&other| self.symbols.signature(other).extension == Some(own));
        self.program[id].params.first().filter(|_| is_sibling).cloned()
    }
}
