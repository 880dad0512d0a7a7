//! The members of a value: its own, then those that are added to it, or else a message.

use margay_ir::{ClassId, Name, Op};
use margay_parser::ast::Ident;

use super::applications::Application;
use crate::declare::inaccessible;
use crate::fault::{Checked, Fault, blame, closest, mismatch, suggesting, unsupported, unsure};
use crate::names::{Listing, position};
use crate::typer::{Env, Typer};
use crate::{Access, Binding, Member, Sequence, Tree, TreeKind, Ty};

/// What `Predef` adds to every value, besides `ensuring` and `->`.
pub(super) const ADDED_TO_ALL: [&str; 7] = ["formatted", "+", "→", "nn", "eq", "ne", "runtimeChecked"];

impl<'a> Typer<'a> {
    pub(super) fn member(
        &mut self,
        mut receiver: Tree,
        name: &Ident,
        application: &mut Application<'a>,
    ) -> Checked<Tree> {
        // A case of an enum is widened only once it is passed on.
        if let TreeKind::New(class, _) | TreeKind::Copy { class, .. } = receiver.kind
            && self.symbols[class].is_enum
            && self.symbols[class].fields.iter().any(|field| field.name == name.name || &*name.name == "copy")
        {
            receiver.ty = self.vars.head(&receiver.ty).at_class(class);
        }

        let ty = self.vars.head(&receiver.ty);
        if ty == Ty::Unknown {
            return Err(Fault::Reported);
        }
        match &*name.name {
            "==" => return self.equality(Op::Eq, receiver, application),
            "!=" => return self.equality(Op::Ne, receiver, application),
            "isInstanceOf" | "asInstanceOf" => {
                return self.type_test(receiver, name.name.starts_with("as"), application);
            }
            _ => {}
        }

        if let Some(class) = ty.class().map(|class| self.symbols.member_class(class)) {
            self.require_supported(class, name.span)?;
            if let Some(renamed) = self.method_for_other_collection(&receiver, name, application) {
                return self.member(receiver, &renamed, application);
            }
            if self.has_modelled_member(class, &name.name) {
                return self.class_member(receiver, class, name, application);
            }
        }
        let is_unmodelled = ty
            .class()
            .is_some_and(|class| self.symbols[class].inherited.names.terms.contains_key(&name.name));
        match &*name.name {
            "toString" if !is_unmodelled => return self.call_to_string(receiver, application),
            "equals" if !is_unmodelled => return self.call_equals(receiver, application),
            _ => {}
        }
        let is_own = self.own_listings(&ty).iter().any(|listing| listing.has_term(&name.name))
            || is_position(&ty, &name.name)
            || ty
                .class()
                .is_some_and(|class| self.symbols.is_case_class(class) && position(&name.name).is_some());
        if let Some(special) = self.with_step(&receiver, name, application) {
            return special;
        }
        let is_standard = is_own || !self.may_be_users_member(&receiver, name, application.env);
        let overloads =
            if is_standard { self.standard_members(&receiver, name, application.env)? } else { Vec::new() };
        if let Some(formatted) = is_standard.then(|| self.format_call(&receiver, name, application)).flatten()
        {
            return formatted;
        }
        if !overloads.is_empty() {
            return self.call_overloaded(&overloads, Some(receiver), application);
        }
        if let Some(extension) = self.extension_for(&receiver, name, is_own, application.env)? {
            return self.call_overloaded(&extension, Some(receiver), application);
        }

        if !is_own && let Some(converted) = self.converted_for_member(&receiver, name, application.env)? {
            return self.member(converted, name, application);
        }
        if let Some(operation) = super::operators::operation(&ty, &name.name) {
            return self.operate(operation, receiver, name, application);
        }
        if let Some(decoration) = super::specifications::decoration(&ty, &name.name) {
            return self.decorate(decoration, receiver, application);
        }
        if let Some(ordering) = self.ordering_for_member(&receiver, name, application.env)? {
            return self.compare_by(ordering, receiver, name, application);
        }
        if is_standard && self.borrows_member(&receiver, name) {
            let elements = self.as_elements(receiver, application.env)?;
            return self.member(elements, name, application);
        }
        self.missing_member(&receiver, name, is_own, application)
    }

    fn has_modelled_member(&self, class: ClassId, name: &str) -> bool {
        self.symbols.member(class, name).is_some() || (name == "copy" && self.symbols.is_case_class(class))
    }

    fn class_member(
        &mut self,
        receiver: Tree,
        class: ClassId,
        name: &Ident,
        application: &mut Application<'a>,
    ) -> Checked<Tree> {
        if self.is_overloaded_across_classes(class, &name.name) {
            return unsupported(name.span, "overloading an inherited method");
        }

        if self.may_mean_another(&receiver, class, name, application) {
            return unsupported(
                name.span,
                &format!("`{}` on a value whose static type decides what it means", name.name),
            );
        }

        match self.symbols.member(class, &name.name) {
            Some(Member::Field(index))
                if !self.may_select(
                    self.symbols[class].fields[index].access,
                    Some(&receiver),
                    application.env,
                ) =>
            {
                inaccessible(&name.name, name.span)
            }
            Some(Member::Field(index)) if let Some(cause) = &self.symbols[class].fields[index].foreign => {
                blame(cause, name.span)
            }
            Some(Member::Field(index)) => {
                let own = Ty::Class(class, self.parts_of(&receiver.ty).into());
                let ty = self.symbols.field_types(class, &own).swap_remove(index);
                Ok(Tree::op(Op::Field(class, index), vec![receiver], ty, application.span))
            }
            Some(Member::Methods(overloads)) => {
                let overloads = overloads.to_vec();
                self.call_overloaded(&overloads, Some(receiver), application)
            }
            None => self.copy(receiver, class, application),
        }
    }

    /// Whether the compiler may miss this member, and take an extension. It may also take the names of the
    /// arguments from the method of another class.
    fn may_mean_another(
        &self,
        receiver: &Tree,
        class: ClassId,
        name: &Ident,
        application: &Application<'a>,
    ) -> bool {
        let is_private_to_parent = matches!(self.symbols.member(class, &name.name), Some(Member::Methods(methods)) if methods.iter().any(|&id| !self.symbols[id].is_inherited && self.symbols[id].owner.class != Some(class)));
        // The real library may lack a member of the model, or have it as an extension.
        let is_sure = match self.symbols[class].is_bundled {
            // An array and an iterator have some of these by a conversion, or not at all.
            true if matches!(
                self.sequence_kind(&receiver.ty),
                Some(Sequence::Array | Sequence::Iterator | Sequence::Iterable)
            ) =>
            {
                self.symbols[application.env.function].flags.bundled
            }
            true => {
                self.symbols.is_standard(class)
                    || self.symbols[application.env.function].flags.bundled
                    || (self.symbols.is_real_member(class, &name.name)
                        && (self.symbols[class].collection.is_none() || &*name.name != "nonEmpty"))
            }
            false => self.vars.is_certain(&receiver.ty) && !is_private_to_parent,
        };
        if is_sure {
            return false;
        }
        let names_arguments =
            application.lists.iter().flat_map(|(args, _)| args).any(|arg| arg.name.is_some());
        (names_arguments && &*name.name != "copy")
            || self.declarations.extension_names.contains(&name.name)
            || self.may_add_member(&receiver.ty, &name.name, application.env)
    }

    /// Whether code at `env` may name a definition, on this `receiver` if it is a member of a class.
    pub(super) fn may_select(&self, access: Access, receiver: Option<&Tree>, env: Env) -> bool {
        let is_this =
            |receiver: &&Tree| matches!(&receiver.kind, TreeKind::Local(local) if &*local.name == "this");
        match receiver
            .filter(|receiver| !is_this(receiver))
            .and_then(|receiver| self.vars.head(&receiver.ty).class())
        {
            Some(class) => self.symbols.is_accessible_on(access, class, env.scope),
            // The argument to a parent is read outside its class, and yet sees the parameters.
            None => {
                let own = self.symbols[env.function].owner.class.map(|class| self.symbols[class].companion);

                self.symbols.is_accessible(access, env.scope) || (receiver.is_some() && own == access.within)
            }
        }
    }

    /// The real members of the values of a type.
    pub(super) fn own_listings(&self, ty: &Ty) -> Vec<Listing> {
        let path = match ty {
            Ty::Class(class, args)
                if self.symbols[*class]
                    .sequence
                    .is_some_and(|kind| kind.is_seq() && kind != Sequence::List) =>
            {
                return self.own_listings(&Ty::Class(self.symbols.member_class(*class), args.clone()));
            }
            Ty::Class(class, _) => {
                return self
                    .symbols
                    .ancestors(*class)
                    .flat_map(|class| self.symbols[class].inherited.listings.iter().copied())
                    .collect();
            }
            Ty::Boolean | Ty::Int | Ty::Long | Ty::Short | Ty::Byte | Ty::Char | Ty::Double | Ty::Unit => {
                format!("scala.{ty:?}#")
            }
            Ty::BigInt => "scala.math.BigInt#".into(),
            Ty::String => "java.lang.String#".into(),
            Ty::Tuple(parts) => format!("scala.Tuple{}#", parts.len().min(3)),
            Ty::Function(params, _) => format!("scala.Function{}#", params.len().min(3)),
            Ty::Real | Ty::Param(_) | Ty::Var(_) | Ty::Uncertain(_) | Ty::Unknown => "scala.Any#".into(),
        };
        Listing::of(&path).into_iter().collect()
    }

    /// The members that the conversions of the real libraries add.
    pub(super) fn added_listings(&self, ty: &Ty) -> Vec<Listing> {
        let standard: &[&str] = match ty {
            Ty::Boolean => &["scala.runtime.RichBoolean#"],
            Ty::Int | Ty::Long | Ty::Short | Ty::Byte | Ty::Double => {
                &["scala.runtime.RichInt#", "java.lang.Integer#"]
            }
            Ty::Char => &["scala.runtime.RichChar#", "scala.runtime.RichInt#"],
            Ty::String => &["scala.collection.StringOps#", "scala.collection.immutable.WrappedString#"],
            Ty::Class(class, _) if self.symbols.is_standard(*class) => &["scala.collection.Iterable#"],
            _ => &[],
        };
        let of_libraries = self.library_roots().filter_map(|root| Listing::of(&format!("{root}#")));
        standard.iter().filter_map(|path| Listing::of(path)).chain(of_libraries).collect()
    }

    fn missing_member(
        &mut self,
        receiver: &Tree,
        name: &Ident,
        is_own: bool,
        application: &mut Application<'a>,
    ) -> Checked<Tree> {
        let (ty, shown) = (self.vars.head(&receiver.ty), self.show(&receiver.ty));
        if matches!(ty, Ty::Var(_)) {
            let what = if receiver.is_hole() {
                "a hole whose type is not written, and cannot be told,"
            } else {
                "a member of a value whose type is `Nothing`"
            };
            return unsupported(receiver.span, what);
        }
        if let Some(Binding::Unsupported(cause)) =
            ty.class().and_then(|class| self.symbols.unmodelled_member(class, &name.name))
        {
            return blame(&cause, name.span);
        }

        let added = self.added_listings(&ty);
        let is_synthetic =
            ty.class().is_some_and(|class| self.symbols.has_synthetic_member(class, &name.name));
        // The real members of these are not listed.
        let is_unlisted = matches!(ty, Ty::Long | Ty::Double | Ty::Real)
            || ty.class().is_some_and(|class| {
                self.symbols[class].is_bundled
                    && self
                        .own_listings(&ty)
                        .iter()
                        .all(|listing| !listing.path.contains(&*self.symbols[class].name))
                    && self.symbols[class].parent.is_none_or(|_| self.symbols[class].sequence.is_some())
            });
        if is_own
            || is_unlisted
            || is_synthetic
            || ADDED_TO_ALL.contains(&&*name.name)
            || added.iter().any(|listing| listing.has_term(&name.name))
        {
            return unsupported(name.span, &format!("`{}` on the type `{shown}`", name.name));
        }

        let own_names: Vec<Name> =
            ty.class().map(|class| self.symbols.member_names_of(class)).unwrap_or_default();
        let listed = self
            .own_listings(&ty)
            .into_iter()
            .chain(added)
            .flat_map(Listing::names)
            .chain([Name::from("ensuring")]);
        let close = closest(&name.name, own_names).or_else(|| closest(&name.name, listed));
        let message = match &*name.name {
            "apply" => format!("a value of type `{shown}` takes no arguments"),
            _ => suggesting(format!("`{shown}` has no member `{}`", name.name), close.as_ref()),
        };

        // Without a likely slip, it may be an extension in a file that is not given.
        let is_applied_by_mistake =
            &*name.name == "apply" && application.lists.front().is_some_and(|(args, _)| !args.is_empty());
        let is_slip =
            close.is_some() || is_applied_by_mistake || !self.symbols.may_be_scala_3(application.env.scope);
        if is_slip
            && self.vars.is_certain(&receiver.ty)
            && !self.declarations.extension_names.contains(&name.name)
        {
            // A misspelt member is wrong whatever the call around it expects.
            application.env.is_doubtful = close.is_none() && application.env.is_doubtful;
            mismatch(name.span, message)
        } else {
            unsure(name.span, format!("{message}, in the files that are given"))
        }
    }
}

/// Whether `name` is `_1` or the like, for a tuple that has such a part.
fn is_position(ty: &Ty, name: &str) -> bool {
    position(name).is_some_and(|index| matches!(ty, Ty::Tuple(parts) if index < parts.len()))
}
