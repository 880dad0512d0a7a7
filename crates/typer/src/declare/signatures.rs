//! The types of a function's parameters and result. Those of a library are resolved when they are first needed.

use itertools::Itertools;
use margay_ir::{ClassId, ClassKind, FunId};
use margay_parser::ast::{self, Def, Modifier, Param, TypeKind};

use super::{Progress, Source};
use crate::fault::{Checked, outside_subset, unsupported};
use crate::names::{Entry, Names, Scope};
use crate::typer::{Env, Typer};
use crate::{Binding, Owner, Role, Sequence, Ty};

impl<'a> Typer<'a> {
    pub(super) fn declare_user_signatures(&mut self) {
        let own: Vec<FunId> =
            self.symbols.function_ids().filter(|&id| !self.symbols[id].flags.bundled).collect();
        own.iter().for_each(|&id| self.declare_signature(id));

        let by_name = own.into_iter().into_group_map_by(|&id| {
            let function = &self.symbols[id];
            (function.owner.module, function.owner.class, function.name.clone())
        });
        by_name
            .values()
            .filter(|overloads| overloads.len() > 1)
            .for_each(|overloads| self.refuse_duplicates(overloads));

        for class in self.symbols.class_ids() {
            self.note_unchecked_invariant(class);
        }
    }

    /// The `require` of a class whose instances are unsupported is never checked, which the user must be told.
    fn note_unchecked_invariant(&mut self, class: ClassId) {
        if let (Some(invariant), Some(cause)) =
            (self.symbols[class].invariant, self.symbols[class].unsupported.clone())
        {
            self.note_skipped(self.symbols[invariant].owner, "<invariant>", cause);
        }
    }

    pub(crate) fn refuse_duplicates(&mut self, overloads: &[FunId]) {
        let shape = |id: FunId| {
            let (function, def) = (&self.symbols[id], self.text(id).def()?);
            let is_plain = self.text(id).is_callable
                && function.extension.is_none()
                && def.modifiers.annotations.is_empty()
                && !def.modifiers.has(Modifier::Given);
            let types: Vec<Ty> = function.signature.params.iter().map(|param| param.ty.clone()).collect();
            is_plain.then(|| {
                (
                    types,
                    function.param_lists.clone(),
                    function.signature.type_params.len(),
                    function.by_name.clone(),
                )
            })
        };
        let groups = overloads.iter().filter_map(|&id| Some((shape(id)?, id))).into_group_map();

        for twins in groups.values().filter(|twins| twins.len() > 1) {
            let Some(def) = self.text(twins[1]).def() else { continue };
            let cause = self.defined_twice(&def.name);
            twins.iter().for_each(|&id| self.symbols[id].obstacles.push(cause.clone()));
        }
    }

    pub(crate) fn declare_signature(&mut self, id: FunId) {
        if self.text(id).progress != Progress::Entered {
            return;
        }
        self.text_mut(id).progress = Progress::Declared;

        let earlier_obstacles = self.symbols[id].obstacles.len();
        let env = Env { scope: self.symbols[id].scope, function: id, is_doubtful: false };
        if let Err(fault) = self.declare_receiver(id) {
            self.record(fault, env);
        }
        if let Source::Def(def, extension) = self.text(id).source {
            self.declare_parameters(id, def, extension, env);
        }

        let is_callable = self.symbols[id].obstacles.len() == earlier_obstacles;
        let has_result = self.text(id).def().is_some_and(|def| def.result.is_some())
            || self.symbols[id].role == Role::Invariant;
        let text = self.text_mut(id);
        (text.is_callable, text.has_result) = (is_callable, has_result);
    }

    /// Gives a method its `this`, and a function the type parameters of what is around it.
    fn declare_receiver(&mut self, id: FunId) -> Checked<()> {
        let Owner { class, function: outer, .. } = self.symbols[id].owner;
        let type_params = match (outer, class) {
            (Some(outer), _) => self.symbols[outer].signature.type_params.clone(),
            (None, Some(class)) => self.symbols[class].type_params.clone(),
            (None, None) => Vec::new(),
        };
        self.symbols[id].inherited_types = type_params.len();
        self.symbols[id].signature.type_params = type_params;

        let Some(class) = class.filter(|_| outer.is_none()) else { return Ok(()) };
        if self.is_usable_without_instance(id, class) {
            return Ok(());
        }
        self.symbols[id].flags.method = true;
        self.symbols[id].flags.initialises = self.symbols[id].role == Role::Val;
        self.symbols[id].signature.params = self.symbols[class].this.iter().cloned().collect();

        self.require_supported(class, self.symbols[id].name_span)?;
        match self.symbols[id].extension {
            Some(_) => unsupported(self.symbols[id].name_span, "an extension inside a class"),
            None => Ok(()),
        }
    }

    /// A method of a class that Margay does not model is a function of its parameters, as long as it does not
    /// touch its instance. It must neither override nor be overridden here, as no contract would be compared.
    fn is_usable_without_instance(&self, id: FunId, class: ClassId) -> bool {
        let (info, text) = (&self.symbols[class], self.class_text(class));
        let is_plain_def = self.text(id).def().is_some_and(|def| {
            def.kind == ast::DefKind::Def && !def.modifiers.has(Modifier::Override) && def.body.is_some()
        });

        info.unsupported.is_some()
            && is_plain_def
            && info.kind != ClassKind::Abstract
            && self.symbols[id].extension.is_none()
            && self.refuse_bounds(text.type_params).is_ok()
            && !self.declarations.extended.contains(&class)
            && self.named_parents(class).next().is_none()
            && text.of_enum.is_none()
            && info.inherited.unseen.as_ref().is_none_or(|unseen| !unseen.may_be_own)
    }

    fn declare_parameters(
        &mut self,
        id: FunId,
        def: &'a Def,
        extension: Option<&'a ast::Extension>,
        env: Env,
    ) {
        let widened = self.declare_widened_types(def, self.symbols[id].receiver_class(), env.scope);
        let is_widened = |param: &&ast::TypeParamTree| widened.is_ok() && param.bounds.lower.is_some();
        let own = def.type_params.iter().filter(|param| !is_widened(param));
        let written: Vec<_> =
            extension.into_iter().flat_map(|extension| &extension.type_params).chain(own).collect();

        let (positions, scope) = widened.clone().unwrap_or((Vec::new(), env.scope));
        if let Err(fault) =
            widened.and(self.refuse_bounds(written.iter().copied())).and(check_extension(def, extension))
        {
            self.record(fault, env);
        }
        let (type_params, scope) = self.declare_type_params(written, scope);
        self.symbols[id].widened = positions;
        self.symbols[id].signature.type_params.extend(type_params);

        // The types of later parameters and of the result may mention the parameters, which hide outer names.
        let params: Vec<(&Param, bool)> = self
            .text(id)
            .param_lists()
            .into_iter()
            .flat_map(|list| list.params.iter().map(|param| (param, list.implicit)))
            .collect();
        let implicits = self.symbols.push(Scope::Implicits(Vec::new()), scope);
        let env = env.within(self.symbols.push(Scope::Names(Names::default()), implicits));
        self.symbols[id].scope = env.scope;

        for (param, is_implicit) in params {
            let local = self.declare_parameter(param, env);
            if let (true, Scope::Implicits(locals)) = (is_implicit, &mut self.symbols.scopes[implicits.0].0) {
                locals.push(local);
            }
        }
        if let Some(tree) = &def.result {
            self.symbols[id].signature.result = self.written_type(tree, env);
        }
    }

    fn declare_parameter(&mut self, param: &Param, env: Env) -> crate::Local {
        let id = env.function;
        let ty = match param.ty.as_ref() {
            Some(ast::TypeTree { kind: TypeKind::Repeated(each), .. }) => {
                self.symbols[id].repeated = Some(self.symbols[id].signature.params.len());
                let each = self.resolve_type(each, env.scope);
                if self.symbols[id].intrinsic.is_some() {
                    each
                } else {
                    each.map(|each| self.sequence(Sequence::Seq, each))
                }
            }
            // Such an argument is evaluated anew at each use.
            _ if param.modifiers.has(Modifier::Inline) || param.modifiers.has(Modifier::Erased) => {
                unsupported(param.name.span, "an `inline` or `erased` parameter")
            }
            _ => self.param_type(param, env.scope),
        };
        let ty = self.or_unknown(ty, env);

        let local = self.local(&param.name.name, if param.by_name { Ty::function([], ty) } else { ty });
        let function = &mut self.symbols[id];
        function.by_name.extend(param.by_name.then_some(function.signature.params.len()));
        function.signature.params.push(local.clone());

        let binding =
            if param.by_name { Binding::ByName(local.clone()) } else { Binding::Local(local.clone()) };
        if let Scope::Names(names) = &mut self.symbols.scopes[env.scope.0].0
            && !matches!(&*local.name, "" | "_")
            && names.terms.insert(local.name.clone(), Entry::public(binding)).is_some()
        {
            let cause = match self.symbols[id].extension {
                Some(_) => outside_subset(param.name.span, "a parameter with the name of the extension's"),
                None => self.defined_twice(&param.name),
            };
            self.symbols[id].obstacles.push(cause);
        }
        local
    }

    /// The type that `tree` stands for. If it has a fault, the function at `env` gets the obstacle.
    pub(crate) fn written_type(&mut self, tree: &ast::TypeTree, env: Env) -> Ty {
        let ty = self.resolve_type(tree, env.scope);
        self.or_unknown(ty, env)
    }

    fn or_unknown(&mut self, ty: Checked<Ty>, env: Env) -> Ty {
        let ty = ty.unwrap_or_else(|fault| {
            self.record(fault, env);
            Ty::Unknown
        });
        if !self.symbols[env.function].flags.bundled {
            self.note_use(&ty);
        }
        ty
    }
}

fn check_extension(def: &Def, extension: Option<&ast::Extension>) -> Checked<()> {
    let Some(extension) = extension else { return Ok(()) };
    let has_receiver = extension.param_lists.first().is_some_and(|list| {
        !list.implicit && matches!(list.params.as_slice(), [receiver] if !receiver.by_name)
    });
    // Those of the library stand for methods, which take their receiver on the right.
    if has_receiver && (!def.name.name.ends_with(':') || crate::library::is_standard(def.span)) {
        Ok(())
    } else {
        unsupported(def.name.span, "this kind of extension")
    }
}
