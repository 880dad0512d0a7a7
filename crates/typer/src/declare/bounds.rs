//! Type parameters and their bounds.
//!
//! A context bound is an implicit parameter. A parameter with an upper bound stands for that bound, as it does on
//! the JVM. `A <: Ordered[A]` is a parameter that comes with its `compare`.

use margay_ir::TypeParam;
use margay_parser::ast::{Def, Extension, ParamList, TypeKind, TypeParamTree, TypeTree};

use super::variance::mentions;
use crate::fault::{Checked, outside_subset, unsupported};
use crate::names::{Entry, Names, Scope};
use crate::typer::Typer;
use crate::{ScopeId, Ty, TypeBinding, syntax};

fn is_named(tree: &TypeTree, names: &[&str]) -> bool {
    syntax::type_name(tree).is_some_and(|name| names.contains(&&**name))
}

fn is_ordered(param: &TypeParamTree) -> bool {
    param.bounds.upper.as_ref().is_some_and(|bound| {
        is_named(bound, &["Ordered"])
            && matches!(syntax::type_arguments(bound), [own] if is_named(own, &[&param.name.name]))
    })
}

pub(super) fn needs_evidence(param: &TypeParamTree) -> bool {
    is_ordered(param) || !param.bounds.context.is_empty()
}

/// The upper bound, if it gives the values any members.
fn real_bound(param: &TypeParamTree) -> Option<&TypeTree> {
    let says_nothing =
        |bound: &TypeTree| is_named(bound, &["Any", "AnyRef", "AnyVal", "Matchable"]) || is_ordered(param);
    param.bounds.upper.as_ref().filter(|bound| !says_nothing(bound))
}

/// The types of the implicit parameters that the bounds of `param` stand for.
fn evidence(param: &TypeParamTree) -> Vec<TypeTree> {
    let own = || vec![syntax::named_type(&param.name.name, Vec::new(), param.name.span)];
    let of_class = |bound: &TypeTree| match &bound.kind {
        TypeKind::Named(path, args) if args.is_empty() => {
            TypeTree { kind: TypeKind::Named(path.clone(), own()), span: bound.span }
        }
        _ => TypeTree { kind: TypeKind::Applied(bound.clone().into(), own()), span: bound.span },
    };
    let comparison = is_ordered(param)
        .then(|| syntax::named_type("_root_.scala.members.Comparison", own(), param.name.span));
    param.bounds.context.iter().map(of_class).chain(comparison).collect()
}

impl<'a> Typer<'a> {
    /// `def`, with a last list for what the bounds of its type parameters ask for.
    pub(super) fn with_evidence_for_bounds(&self, def: &'a Def, extension: Option<&Extension>) -> &'a Def {
        let params = extension.iter().flat_map(|extension| &extension.type_params).chain(&def.type_params);
        let unnamed = |ty: TypeTree| syntax::param(syntax::ident("", ty.span), Some(ty));
        let params: Vec<_> = params.flat_map(evidence).map(unnamed).collect();
        if params.is_empty() {
            return def;
        }

        let mut def = def.clone();
        def.param_lists.push(ParamList { params, implicit: true, using: true });
        self.arenas.defs.alloc(def)
    }

    pub(super) fn declare_type_params<'t>(
        &mut self,
        written: impl IntoIterator<Item = &'t TypeParamTree>,
        outer: ScopeId,
    ) -> (Vec<TypeParam>, ScopeId) {
        let (mut params, mut names) = (Vec::new(), Names::default());
        let scope = ScopeId(self.symbols.scopes.len());

        for tree in written {
            let param = self.new_type_param(&tree.name.name);
            let meaning = match real_bound(tree) {
                _ if !tree.type_params.is_empty() => {
                    TypeBinding::Unsupported(outside_subset(tree.name.span, "a higher-kinded type parameter"))
                }
                Some(bound) => {
                    let mut alias = syntax::alias(tree.name.clone(), bound.clone());
                    alias.bounds = tree.bounds.clone();
                    self.add_alias(self.arenas.aliases.alloc(alias), Vec::new(), scope)
                }
                None => TypeBinding::Plain(Ty::Param(param.clone())),
            };
            names.types.insert(tree.name.name.clone(), Entry::public(meaning));
            params.push(param);
        }
        (params, self.symbols.push(Scope::Names(names), outer))
    }

    pub(super) fn refuse_bounds<'t>(
        &self,
        params: impl IntoIterator<Item = &'t TypeParamTree>,
    ) -> Checked<()> {
        params.into_iter().try_for_each(|param| match &param.bounds {
            _ if !param.type_params.is_empty() => {
                unsupported(param.name.span, "a higher-kinded type parameter")
            }
            _ if is_ordered(param) && self.declarations.user_class_names.contains("Ordered") => {
                unsupported(param.name.span, "an upper bound that mentions its parameter")
            }
            _ if let Some(bound) = real_bound(param).filter(|bound| mentions(bound, &param.name.name)) => {
                unsupported(bound.span, "an upper bound that mentions its parameter")
            }
            bounds if let Some(bound) = &bounds.lower => unsupported(bound.span, "this lower bound"),
            bounds if let Some(bound) = bounds.views.first() => unsupported(bound.span, "a view bound"),
            _ => Ok(()),
        })
    }
}
