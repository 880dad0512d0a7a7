//! From written types to types.

use margay_ir::{ClassId, Span, Type, Unsupported};

use super::{Checked, Fault, Typer, error, not_found, unsupported};
use crate::ast::{Ident, TypeKind, TypeTree};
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
                if self.program[class].type_params.len() == args.len() {
                    return Ok(Type::Class(class, args.into()));
                }
                self.program[class].type_params.len()
            }
        };
        error(span, format!("this type takes {}, but has {}", count(wanted, "type argument"), args.len()))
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
                let message = || format!("`{}` has no type `{}`", module.name, name.name);
                let found = module.names.types.get(&name.name).cloned();
                found.map_or_else(|| not_found(name, message(), module.names.types.keys().cloned()), Ok)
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
