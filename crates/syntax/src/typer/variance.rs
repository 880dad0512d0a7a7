//! Covariant hierarchies.
//!
//! Every class takes the type arguments of its root. So `case object Nil extends List[Nothing]` gets a type
//! parameter that it does not use, and is a list of anything.

use margay_ir::{ClassId, Type, TypeParam};

use super::types::wrong_type_arguments;
use super::{Checked, Typer, unsupported};
use crate::ast::{Def, TypeKind};
use crate::symbols::{Names, Scope, ScopeId, TypeBinding};

impl Typer<'_> {
    /// Gives `class` type parameters in the order of its parent's, which has had its turn.
    pub(super) fn inherit_type_params(&mut self, class: ClassId) -> Checked<()> {
        let (template, scope) = self.declarations.classes[class.0 as usize];
        let trees = self.real_parents(class);
        let (Some(parent), [tree]) = (self.program[class].parent, trees.as_slice()) else { return Ok(()) };
        let TypeKind::Named(_, args) = &tree.kind else { return Ok(()) };

        self.require_supported(parent, tree.span)?;
        let positions = self.symbols.class(parent).written_types.clone();
        if args.len() != positions.len() {
            return wrong_type_arguments(tree.span, positions.len(), args.len());
        }

        let refuse =
            || unsupported(tree.span, "a subclass whose type parameters are not those of its parent");
        let (own, is_covariant) =
            (self.program[class].type_params.clone(), self.program[parent].is_covariant.clone());
        let mut params: Vec<Option<TypeParam>> = vec![None; is_covariant.len()];

        for (arg, position) in args.iter().zip(positions) {
            if !(is_covariant[position] && self.is_scalas_own(arg, "Nothing", scope)) {
                match self.resolve_type(arg, scope)? {
                    Type::Param(param) if !params.contains(&Some(param.clone())) => {
                        params[position] = Some(param)
                    }
                    _ => return refuse(),
                }
            }
        }
        let place = |param: &TypeParam| params.iter().position(|other| other.as_ref() == Some(param));
        let Some(written) = own.iter().map(place).collect::<Option<Vec<usize>>>() else { return refuse() };

        let params: Vec<TypeParam> = params
            .into_iter()
            .map(|param| param.unwrap_or_else(|| self.new_type_param(&"Nothing".into())))
            .collect();

        // What the parent's methods call `A`, the overrides in this class call `Nothing`.
        let unused: Vec<&TypeParam> = params.iter().filter(|param| !own.contains(param)).collect();
        if let [only] = unused.as_slice() {
            let types =
                [(only.name.clone(), TypeBinding::Plain(Type::Param((*only).clone())))].into_iter().collect();
            let inside = self.symbols.push(Scope::Local(Names { types, ..Names::default() }), scope);
            self.declarations.classes[class.0 as usize] = (template, inside);
        }

        self.symbols.classes[class.0 as usize].written_types = written;
        self.program[class].type_params = params;
        self.program[class].is_covariant = is_covariant;
        Ok(())
    }

    /// Proofs trust types, so a `Box[Cow]` may pass for a `Box[Animal]` only if all its fields allow that.
    pub(super) fn check_variance(&mut self, class: ClassId) -> Checked<()> {
        let declared = &self.program[class];
        let covariant =
            declared.type_params.iter().zip(&declared.is_covariant).filter(|(_, varies)| **varies);

        for (param, _) in covariant {
            if !declared.fields.iter().all(|field| self.grows_with(&field.ty, &Type::Param(param.clone()))) {
                let span = self.declarations.classes[class.0 as usize].0.name.span;
                return unsupported(span, &format!("a field that is not covariant in `{}`", param.name));
            }
        }
        Ok(())
    }

    fn grows_with(&self, ty: &Type, param: &Type) -> bool {
        let parts = ty.parts();
        parts.iter().enumerate().all(|(position, part)| {
            let varies = match ty {
                Type::Class(class, _) => self.program[*class].is_covariant[position],
                Type::Function(..) | Type::Map(..) => position + 1 == parts.len(),
                _ => matches!(ty, Type::Tuple(_)),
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

        for (name, bound) in
            def.type_params.iter().filter_map(|param| Some((&param.name, param.lower_bound.as_ref()?)))
        {
            let binding = self.symbols.ty(outer, &bound.name);
            let position = class.and_then(|class| {
                let declared = &self.program[class];
                declared.type_params.iter().zip(&declared.is_covariant).position(|(param, &varies)| {
                    varies
                        && matches!(&binding, Some(TypeBinding::Plain(Type::Param(meant))) if meant == param)
                })
            });

            let (Some(position), Some(binding)) = (position, binding) else {
                return unsupported(
                    bound.span,
                    "a lower bound other than a covariant type parameter of the class",
                );
            };
            // A call would take that for `B` too.
            let params =
                def.param_lists.iter().flat_map(|list| &list.params).filter_map(|param| param.ty.as_ref());
            if params.chain(&def.result).any(|tree| tree.mentions(&bound.name)) {
                return unsupported(
                    bound.span,
                    "a lower bound that the method's parameters or result also have",
                );
            }
            widened.push(position);
            names.types.insert(name.name.clone(), binding);
        }
        Ok((widened, self.symbols.push(Scope::Local(names), outer)))
    }

    /// Makes those of `types` that are still unknown supertypes of the receiver's `own` type arguments.
    pub(super) fn widen_receiver(&mut self, own: &[Type], types: &[Type], result: &Type, hint: Option<Type>) {
        let mark = self.unknowns.mark();
        let fits = |typer: &mut Self| {
            own.iter().zip(types).all(|(own, ty)| typer.unknowns.conforms(&typer.program, own, ty))
        };

        // The expected type goes first, or it would fix the unknowns at the receiver's.
        self.expect_result(result, hint);
        if !fits(self) {
            self.unknowns.undo(mark);
            fits(self);
        }
    }
}
