//! From written types to types.

use margay_ir::{ClassId, Name, Span};
use margay_parser::ast::{Alias, Param, TypeKind, TypeTree};

use super::unmodelled;
use crate::fault::{Checked, blame, count, instead, mismatch, unsupported, unsure};
use crate::limits::{LARGEST_TYPE, MOST_EXPANSIONS};
use crate::typer::Typer;
use crate::{ScopeId, Sequence, Ty, TypeBinding};

impl Typer<'_> {
    pub(crate) fn resolve_type(&self, tree: &TypeTree, scope: ScopeId) -> Checked<Ty> {
        let what = match &tree.kind {
            TypeKind::Tuple(parts) => return Ok(Ty::tuple(self.resolve_types(parts, scope)?)),
            TypeKind::Function(params, result) => {
                let params = params.iter().map(|param| match &param.kind {
                    TypeKind::Labelled(_, unnamed) => self.resolve_type(unnamed, scope),
                    _ => self.resolve_type(param, scope),
                });
                return Ok(Ty::function(
                    params.collect::<Checked<Vec<_>>>()?,
                    self.resolve_type(result, scope)?,
                ));
            }
            TypeKind::Named(path, args) => {
                return self.apply_type(self.type_at(path, tree.span, scope)?, args, tree.span, scope);
            }
            TypeKind::Annotated(inner, _) => return self.resolve_type(inner, scope),
            TypeKind::Error => return unsure(tree.span, "this has a syntax error"),
            TypeKind::Wildcard(..) => "a wildcard type",
            TypeKind::Repeated(_) => "a repeated parameter",
            TypeKind::ByName(_) => "a by-name parameter of a function value",
            TypeKind::ContextFunction(..) => "a context function",
            TypeKind::Labelled(..) => "a named tuple or a dependent function",
            TypeKind::Singleton(_) | TypeKind::Literal(_) => "a singleton type",
            TypeKind::Projection(..) => "a type projection",
            TypeKind::Compound(..) => "a compound or structural type",
            TypeKind::Existential(..) => "an existential type",
            TypeKind::Applied(..) | TypeKind::Lambda(..) => "a type lambda",
            TypeKind::Polymorphic(..) => "a polymorphic function",
            TypeKind::Match(..) => "a match type",
        };
        unsupported(tree.span, what)
    }

    pub(crate) fn resolve_types(&self, trees: &[TypeTree], scope: ScopeId) -> Checked<Vec<Ty>> {
        trees.iter().map(|tree| self.resolve_type(tree, scope)).collect()
    }

    /// The type of the arguments for `param`.
    pub(crate) fn param_type(&self, param: &Param, scope: ScopeId) -> Checked<Ty> {
        let Some(tree) = &param.ty else { return unsupported(param.name.span, "a parameter without a type") };
        let ty = self.resolve_type(tree, scope)?;

        // Not every list stands for a range, and an iterator is used up by whoever holds it.
        let is_special =
            |part: &Ty| matches!(self.sequence_kind(part), Some(Sequence::Range | Sequence::Iterator));
        if ty.exists(&is_special) && !crate::library::is_standard(tree.span) {
            return instead(tree.span, "a parameter that is a `Range` or an `Iterator`", "use `Seq`");
        }
        Ok(ty)
    }

    fn apply_type(&self, binding: TypeBinding, args: &[TypeTree], span: Span, scope: ScopeId) -> Checked<Ty> {
        let wanted = match binding {
            TypeBinding::Unsupported(cause) => return blame(&cause, span),
            TypeBinding::Unmodelled(path) => return unmodelled(&path, span),
            TypeBinding::Plain(ty) if args.is_empty() => return Ok(ty),
            TypeBinding::Plain(_) => 0,
            TypeBinding::Alias(index) => match &self.declarations.aliases[index] {
                (alias, params, inside) if params.len() == args.len() => {
                    let ty = self.expand(alias, *inside)?.with(params, &self.resolve_types(args, scope)?);
                    // A type parameter stands for its upper bound, and is known to the compiler as less.
                    return Ok(if alias.bounds.upper.is_some() { ty.uncertain() } else { ty });
                }
                _ => return unsupported(span, "an alias of a type constructor"),
            },
            TypeBinding::Class(class) => {
                self.require_supported(class, span)?;
                let (all, written) = (&self.symbols[class].type_params, &self.symbols[class].written_types);
                let may_be_a_set =
                    matches!(self.symbols[class].sequence, Some(Sequence::Iterable | Sequence::IterableOnce));
                if may_be_a_set && !crate::library::is_standard(span) {
                    return instead(span, &format!("`{}`", self.symbols[class].name), "use `Seq` or `Set`");
                }
                if written.len() == args.len() {
                    // Where the class passes `Nothing` to its parent, any one type will do.
                    let mut types = vec![Ty::Unit.uncertain(); all.len()];
                    written
                        .iter()
                        .zip(self.resolve_types(args, scope)?)
                        .for_each(|(&position, arg)| types[position] = arg);
                    return Ok(Ty::Class(class, types.into()));
                }
                written.len()
            }
        };
        wrong_type_arguments(span, wanted, args.len())
    }

    fn expand(&self, alias: &Alias, scope: ScopeId) -> Checked<Ty> {
        let expansions = &self.declarations.expansions;
        let before = expansions.replace(expansions.get() + 1);
        let ty =
            alias.ty.as_ref().filter(|_| before < MOST_EXPANSIONS).map(|tree| self.resolve_type(tree, scope));
        if before == 0 {
            expansions.set(0);
        }

        match ty {
            Some(Ok(ty)) if !self.vars.exceeds(&ty, &mut { LARGEST_TYPE }) => Ok(ty),
            // The alias may stand for a type constructor, as in `type Bag = List`.
            Some(Err(crate::fault::Fault::Mismatch(_))) => {
                unsupported(alias.name.span, "an alias of a type constructor")
            }
            Some(Err(fault)) => Err(fault),
            _ => unsupported(alias.name.span, "a type alias that is circular or huge"),
        }
    }

    /// Where a real library defines the type that `tree` names, if it is one that Margay does not model.
    pub(crate) fn unmodelled_path(&self, tree: &TypeTree, scope: ScopeId) -> Option<Name> {
        match &tree.kind {
            TypeKind::Named(path, _)
                if let Ok(TypeBinding::Unmodelled(path)) = self.type_at(path, tree.span, scope) =>
            {
                Some(path)
            }
            _ => None,
        }
    }

    pub(crate) fn require_supported(&self, class: ClassId, span: Span) -> Checked<()> {
        self.symbols[class].unsupported.as_ref().map_or(Ok(()), |cause| blame(cause, span))
    }

    /// The class that a type names, whatever its arguments.
    pub(crate) fn class_named_by(&self, tree: &TypeTree, scope: ScopeId) -> Checked<ClassId> {
        let TypeKind::Named(path, _) = &tree.kind else {
            return unsupported(tree.span, "a type other than a class here");
        };
        match self.type_at(path, tree.span, scope)? {
            TypeBinding::Class(class) => Ok(class),
            TypeBinding::Unsupported(cause) => blame(&cause, tree.span),
            TypeBinding::Unmodelled(path) => unmodelled(&path, tree.span),
            TypeBinding::Plain(_) | TypeBinding::Alias(_) => {
                unsupported(tree.span, "a type other than a class here")
            }
        }
    }
}

pub(crate) fn wrong_type_arguments<T>(span: Span, wanted: usize, given: usize) -> Checked<T> {
    mismatch(span, format!("this type takes {}, but has {given}", count(wanted, "type argument")))
}
