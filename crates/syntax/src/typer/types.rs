//! From written types to types.

use itertools::Itertools;
use margay_ir::{ClassId, Span, Type, TypeMap, Unsupported};

use super::{Checked, Fault, Typer, error, unsupported};
use crate::ast::{Alias, Ident, TypeKind, TypeTree};
use crate::limits::LARGEST_TYPE;
use crate::symbols::{Builtin, ScopeId, TypeBinding};

/// Fails for `reason`, at `span` if it has no place of its own.
pub(super) fn blame<T>(reason: &Unsupported, span: Span) -> Checked<T> {
    let span = if reason.span.is_empty() { span } else { reason.span };
    Err(Fault::Unsupported(Unsupported { span, reason: reason.reason.clone() }))
}

impl Typer<'_> {
    pub(super) fn resolve_type(&self, tree: &TypeTree, scope: ScopeId) -> Checked<Type> {
        match &tree.kind {
            TypeKind::Tuple(parts) => Ok(Type::tuple(self.resolve_types(parts, scope)?)),
            TypeKind::Function(params, result) => Ok(Type::Function(
                self.resolve_types(params, scope)?.into(),
                self.resolve_type(result, scope)?.into(),
            )),
            TypeKind::Named(path, args) => {
                let binding = self.type_at(path, tree.span, scope)?;
                self.apply_type(binding, self.resolve_types(args, scope)?, tree.span)
            }
            TypeKind::Wildcard => unsupported(tree.span, "a wildcard type"),
            TypeKind::Unsupported(what) => unsupported(tree.span, what),
        }
    }

    pub(super) fn resolve_types(&self, trees: &[TypeTree], scope: ScopeId) -> Checked<Vec<Type>> {
        trees.iter().map(|tree| self.resolve_type(tree, scope)).collect()
    }

    fn apply_type(&self, binding: TypeBinding, args: Vec<Type>, span: Span) -> Checked<Type> {
        let wanted = match (binding, args.as_slice()) {
            (TypeBinding::Unsupported(reason), _) => return blame(&reason, span),
            (TypeBinding::Plain(ty), []) => return Ok(ty),
            (TypeBinding::Plain(_), _) => 0,
            (TypeBinding::Alias(index), _) => match &self.declarations.aliases[index] {
                (alias, params, scope) if params.len() == args.len() => {
                    return Ok(TypeMap::new(params, &args).apply(&self.expand(alias, *scope)?));
                }
                (_, params, _) => params.len(),
            },
            (TypeBinding::Collection(Builtin::Set), [element]) => {
                return Ok(Type::Set(element.clone().into()));
            }
            (TypeBinding::Collection(Builtin::Bag), [element]) => {
                return Ok(Type::Bag(element.clone().into()));
            }
            (TypeBinding::Collection(Builtin::Map), [key, value]) => {
                return Ok(Type::Map(key.clone().into(), value.clone().into()));
            }
            (TypeBinding::Collection(builtin), _) => 1 + usize::from(builtin == Builtin::Map),
            (TypeBinding::Class(class), _) => {
                self.require_supported(class, span)?;
                let (all, written) =
                    (&self.program[class].type_params, &self.symbols.class(class).written_types);
                if written.len() < all.len() {
                    return unsupported(span, "the type of a class that extends one of `Nothing`");
                }
                if written.len() == args.len() {
                    let in_order = written.iter().zip(args).sorted_by_key(|(position, _)| **position);
                    return Ok(Type::Class(class, in_order.map(|(_, arg)| arg).collect()));
                }
                written.len()
            }
        };
        wrong_type_arguments(span, wanted, args.len())
    }

    fn expand(&self, alias: &Alias, scope: ScopeId) -> Checked<Type> {
        /// Aliases may go in a circle, or each double the size of the one before.
        const MOST_EXPANSIONS: usize = 200;

        let before = self.expansions.replace(self.expansions.get() + 1);
        let ty = (before < MOST_EXPANSIONS).then(|| self.resolve_type(&alias.ty, scope));
        if before == 0 {
            self.expansions.set(0);
        }

        match ty.transpose()? {
            Some(ty) if !self.unknowns.exceeds(&ty, &mut { LARGEST_TYPE }) => Ok(ty),
            _ => unsupported(alias.name.span, "a type alias that is circular or huge"),
        }
    }

    /// Whether `tree` is `name`, and the program has not given that another meaning.
    pub(super) fn is_scalas_own(&self, tree: &TypeTree, name: &str, scope: ScopeId) -> bool {
        matches!(&tree.kind, TypeKind::Named(path, _) if matches!(path.as_slice(), [only] if &*only.name == name))
            && matches!(self.symbols.ty(scope, name), Some(TypeBinding::Unsupported(cause)) if cause.span.is_empty())
    }

    pub(super) fn require_supported(&self, class: ClassId, span: Span) -> Checked<()> {
        self.symbols.class(class).unsupported.as_ref().map_or(Ok(()), |reason| blame(reason, span))
    }

    pub(super) fn type_at(&self, path: &[Ident], span: Span, scope: ScopeId) -> Checked<TypeBinding> {
        match path {
            [] => unsupported(span, "this type"),
            [name] => {
                self.symbols.ty(scope, &name.name).map_or_else(|| self.unknown_name(name, "type", scope), Ok)
            }
            [prefix @ .., name] => {
                let module = &self.symbols.modules[self.module_at(prefix, scope)?.0];
                let found = module.names.types.get(&name.name).cloned();
                found.map_or_else(|| self.not_in_module(module, name, "type"), Ok)
            }
        }
    }

    /// The class that a type names, whatever its arguments.
    pub(super) fn class_named_by(&self, tree: &TypeTree, scope: ScopeId) -> Checked<ClassId> {
        match &tree.kind {
            TypeKind::Named(path, _) => match self.type_at(path, tree.span, scope)? {
                TypeBinding::Class(class) => Ok(class),
                TypeBinding::Unsupported(reason) => blame(&reason, tree.span),
                _ => unsupported(tree.span, "a type other than a class here"),
            },
            TypeKind::Unsupported(what) => unsupported(tree.span, what),
            _ => unsupported(tree.span, "a type other than a class here"),
        }
    }

    /// A type in Scala's spelling, as far as it is known.
    pub(super) fn show(&self, ty: &Type, scope: ScopeId) -> String {
        crate::print::type_text(&self.program, &self.symbols, scope, &self.unknowns.peek(ty))
    }
}

/// "1 argument", "2 arguments".
pub(super) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

pub(super) fn wrong_type_arguments<T>(span: Span, wanted: usize, given: usize) -> Checked<T> {
    error(span, format!("this type takes {}, but has {given}", count(wanted, "type argument")))
}
