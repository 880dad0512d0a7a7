//! Covariant hierarchies.
//!
//! Every class takes the type arguments of its root. So `case object Nil extends List[Nothing]` gets a type
//! parameter that it does not use, and is a list of anything.

use margay_ir::{ClassId, ClassKind, TypeParam};
use margay_parser::ast::{Def, Node, TypeKind, TypeParamTree, TypeTree};

use super::ClassText;
use super::types::wrong_type_arguments;
use crate::fault::{Checked, unsupported};
use crate::names::{Entry, Names, Scope};
use crate::typer::Typer;
use crate::{ScopeId, Ty, TypeBinding};

impl Typer<'_> {
    /// Gives `class` type parameters in the order of its parent's, which has had its turn.
    pub(super) fn inherit_type_params(&mut self, class: ClassId) -> Checked<()> {
        let ClassText { template, scope, .. } = self.class_text(class);
        let Some(parent) = self.symbols[class].parent else { return Ok(()) };
        self.require_supported(parent, template.name.span)?;

        let given = self.arguments_to_parent(class, parent)?;
        let refuse = || {
            unsupported(template.name.span, "a subclass whose type parameters are not those of its parent")
        };
        let place = |param: &TypeParam| given.iter().position(|other| other.as_ref() == Some(param));

        // A case of an enum with an `extends` has only those parameters of the enum that it mentions.
        let mut own = self.symbols[class].type_params.clone();
        if template.type_params.is_empty() {
            let is_in_field = |param: &TypeParam| {
                template
                    .param_lists
                    .iter()
                    .flat_map(|list| &list.params)
                    .filter_map(|field| field.ty.as_ref())
                    .any(|tree| mentions(tree, &param.name))
            };
            own.retain(|param| place(param).is_some() || is_in_field(param));
        }
        let Some(written) = own.iter().map(place).collect::<Option<Vec<usize>>>() else { return refuse() };

        let is_covariant = self.symbols[parent].is_covariant.clone();
        let is_repeated = given.iter().flatten().count() > own.len();
        if is_repeated || given.iter().zip(&is_covariant).any(|(param, varies)| param.is_none() && !varies) {
            return refuse();
        }
        let params: Vec<TypeParam> = given
            .into_iter()
            .map(|param| param.unwrap_or_else(|| self.new_type_param(&"Nothing".into())))
            .collect();

        // What the parent's methods call `A`, the overrides in this class call `Nothing`.
        let unused: Vec<&TypeParam> = params.iter().filter(|param| !own.contains(param)).collect();
        if let ([only], Scope::Names(names)) = (unused.as_slice(), &mut self.symbols.scopes[scope.0].0) {
            names
                .types
                .insert(only.name.clone(), Entry::public(TypeBinding::Plain(Ty::Param((*only).clone()))));
        }

        let class = &mut self.symbols[class];
        (class.written_types, class.type_params, class.is_covariant) = (written, params, is_covariant);
        Ok(())
    }

    /// For each type parameter of the hierarchy, the parameter of `class` that is passed for it, or `Nothing`.
    fn arguments_to_parent(&self, class: ClassId, parent: ClassId) -> Checked<Vec<Option<TypeParam>>> {
        let ClassText { template, scope, .. } = self.class_text(class);
        let positions = &self.symbols[parent].written_types;
        let mut given = vec![None; self.symbols[parent].type_params.len()];

        let (args, span) = match self.real_parents(class)[..] {
            [only] if let TypeKind::Named(_, args) = &only.ty.kind => (args, only.ty.span),
            [] if self.symbols[class].kind == ClassKind::Object => return Ok(given),
            [] if template.type_params.is_empty() => {
                return Ok(self.symbols[class].type_params.iter().cloned().map(Some).collect());
            }
            _ => return unsupported(template.name.span, "this way of extending a class"),
        };
        if args.is_empty() && !positions.is_empty() {
            return unsupported(span, "a parent whose type arguments are inferred");
        }
        if args.len() != positions.len() {
            return wrong_type_arguments(span, positions.len(), args.len());
        }

        for (arg, &position) in args.iter().zip(positions) {
            if self.unmodelled_path(arg, scope).as_deref() != Some("scala.Nothing") {
                match self.resolve_type(arg, scope)? {
                    Ty::Param(param) => given[position] = Some(param),
                    _ => {
                        return unsupported(
                            span,
                            "a subclass whose type parameters are not those of its parent",
                        );
                    }
                }
            }
        }
        Ok(given)
    }

    /// Proofs trust types, so a `Box[Cow]` may pass for a `Box[Animal]` only if all its fields allow that.
    pub(super) fn check_variance(&mut self, class: ClassId) -> Checked<()> {
        let declared = &self.symbols[class];
        let covariant =
            declared.type_params.iter().zip(&declared.is_covariant).filter(|(_, varies)| **varies);

        for (param, _) in covariant {
            if !declared.fields.iter().all(|field| self.grows_with(&field.ty, &Ty::Param(param.clone()))) {
                return unsupported(
                    declared.span,
                    &format!("a field that is not covariant in `{}`", param.name),
                );
            }
        }
        Ok(())
    }

    fn grows_with(&self, ty: &Ty, param: &Ty) -> bool {
        ty.parts().enumerate().all(|(position, part)| {
            let varies = match ty {
                Ty::Class(class, _) => self.symbols[*class].is_covariant.get(position) == Some(&true),
                Ty::Function(params, _) => position == params.len(),
                _ => true,
            };
            if varies { self.grows_with(part, param) } else { !part.exists(&|inner| inner == param) }
        })
    }

    /// Lets each `B >: A` of a method stand for `A`, and tells which those are. That loses nothing: a call first
    /// takes its receiver for an instance with `B` in the place of `A`.
    pub(super) fn declare_widened_types(
        &mut self,
        def: &Def,
        class: Option<ClassId>,
        outer: ScopeId,
    ) -> Checked<(Vec<usize>, ScopeId)> {
        let (mut widened, mut names) = (Vec::new(), Names::default());

        for (param, bound) in
            def.type_params.iter().filter_map(|param| Some((param, param.bounds.lower.as_ref()?)))
        {
            let meant = self.resolve_type(bound, outer).ok().filter(|_| is_only_bounded_below(param));
            let position = class.zip(meant.as_ref()).and_then(|(class, meant)| {
                let mut params =
                    self.symbols[class].type_params.iter().zip(&self.symbols[class].is_covariant);
                params.position(|(param, &varies)| varies && *meant == Ty::Param(param.clone()))
            });
            let (Some(position), Some(Ty::Param(meant))) = (position, meant) else {
                return unsupported(
                    bound.span,
                    "a lower bound other than a covariant type parameter of the class",
                );
            };

            // A call would take that for `B` too.
            let params =
                def.param_lists.iter().flat_map(|list| &list.params).filter_map(|param| param.ty.as_ref());
            if widened.contains(&position)
                || params.chain(&def.result).any(|tree| mentions(tree, &meant.name))
            {
                return unsupported(
                    bound.span,
                    "a lower bound that the method's parameters or result also have",
                );
            }
            widened.push(position);
            names.types.insert(param.name.name.clone(), Entry::public(TypeBinding::Plain(Ty::Param(meant))));
        }
        Ok((widened, self.symbols.push(Scope::Names(names), outer)))
    }
}

fn is_only_bounded_below(param: &TypeParamTree) -> bool {
    param.bounds.upper.is_none() && param.bounds.views.is_empty() && param.type_params.is_empty()
}

pub(super) fn mentions(tree: &TypeTree, name: &str) -> bool {
    let mut is_found = false;
    Node::Type(tree).walk(&mut |node| {
        is_found |= matches!(node, Node::Type(TypeTree { kind: TypeKind::Named(path, _), .. }) if path.iter().any(|part| &*part.name == name));
    });
    is_found
}
