//! What new code may name.

use margay_ir::{ClassId, ClassKind, Expr, FunId, Op, Span, Type, Var};
use margay_parser::ast::Dialect;
use margay_typer::{Binding, Member, ScopeId, Symbols, Ty};

use crate::Writer;

impl Writer<'_> {
    /// Whether code in the body of `caller` is allowed to call `callee`, and has a name for it.
    pub fn can_call(&self, caller: FunId, callee: FunId) -> bool {
        (!self.program[callee].flags.ghost || self.program[caller].flags.ghost)
            && self.can_call_at(self.symbols[caller].scope, callee)
    }

    /// Whether new code may call `callee` even if the program does not.
    pub fn is_offered(&self, callee: FunId) -> bool {
        self.symbols[callee].model.is_offered
    }

    /// Whether another file is allowed to call `callee`.
    pub fn can_call_elsewhere(&self, callee: FunId) -> bool {
        self.can_call_at(self.symbols.elsewhere, callee)
    }

    /// The packages that code for another file expects to be imported.
    pub fn imports_elsewhere(&self) -> &[String] {
        &self.symbols.imported_elsewhere
    }

    /// Whether a call to the function, as it is printed, may mean another one.
    pub fn has_namesake(&self, id: FunId) -> bool {
        let (symbols, function) = (self.symbols, &self.symbols[id]);
        let has_other = |class: ClassId| {
            symbols[class].methods.get(&function.name).is_some_and(|methods| !methods.contains(&id))
        };
        let mut related = function
            .receiver_class()
            .into_iter()
            .flat_map(|class| &symbols[class].constructors)
            .flat_map(|&constructor| symbols.ancestors(constructor));
        is_overloaded(symbols, id) || related.any(has_other)
    }

    /// Whether the JVM compares values of this written type as the evaluator does.
    pub fn is_comparable(&self, ty: &Type) -> bool {
        let (program, symbols) = (self.written_program(), self.symbols);
        let has_identity = |part: &Type| {
            matches!(part, Type::Function(..))
                || self.is_other_collection(part)
                || program.constructors(part).iter().any(|&class| symbols[class].has_identity)
        };

        !program.can_hold(ty, &has_identity)
    }

    /// Whether this written type is an array, an iterator or the like, which only its `toList` can be compared for.
    pub fn is_other_collection(&self, ty: &Type) -> bool {
        ty.class().and_then(|class| self.symbols.sequence_of(class)).is_some_and(|kind| !kind.is_seq())
    }

    /// Whether another file has access to all that `code` names.
    pub fn can_write_elsewhere(&self, code: &Expr) -> bool {
        let (symbols, scope) = (self.symbols, self.symbols.elsewhere);
        let is_hidden = |ty: &Type| ty.class().is_some_and(|class| !can_name(symbols, class, scope));

        !code.exists(|inner| match inner.as_op() {
            Some((Op::Hole, _)) => true,
            Some((Op::Call(callee, _), _)) => {
                !self.can_call_elsewhere(*callee)
                    || symbols[*callee].signature.params.iter().any(|param| self.has_opaque_type(&param.ty))
            }
            Some((Op::New(class), _)) if symbols[*class].is_adapter => {
                is_hidden(&inner.ty().at_class(symbols[*class].parent.unwrap_or(*class)))
            }
            Some((Op::New(class), _)) => {
                !self.can_construct_at(scope, *class) || inner.ty().exists(&is_hidden)
            }
            _ => inner.ty().exists(&is_hidden),
        })
    }

    fn has_opaque_type(&self, ty: &Ty) -> bool {
        ty.class().is_some_and(|class| self.symbols[class].is_opaque)
            || ty.parts().any(|part| self.has_opaque_type(part))
    }

    /// Whether `code` builds an instance that no expression can.
    pub fn needs_unknown_parts(&self, code: &Expr) -> bool {
        code.exists(|inner| match inner.as_op() {
            Some((Op::New(class), _)) => self.is_unbuildable(*class),
            Some((Op::Call(callee, _), _)) => {
                self.symbols[*callee].signature.params.iter().any(|param| self.has_opaque_type(&param.ty))
            }
            _ => false,
        })
    }

    fn is_unbuildable(&self, class: ClassId) -> bool {
        self.symbols[class].unbuildable.is_some()
            || self.symbols[class].fields.iter().any(|field| self.has_opaque_type(&field.ty))
    }

    fn can_call_at(&self, scope: ScopeId, callee: FunId) -> bool {
        let (info, function) = (&self.symbols[callee], &self.program[callee]);
        if function.flags.synthetic
            || function.flags.returns_state
            || !self.symbols.is_in_real_library(callee)
        {
            return false;
        }

        let has_name = match (info.module(), self.symbols.term(scope, &function.name)) {
            _ if function.flags.method => true,
            (Some(module), _) => {
                let is_member = matches!(self.symbols.term_in(module, &function.name), Some(Binding::Functions(found)) if found.contains(&callee));
                is_member && self.symbols.is_reachable(module, scope)
            }
            (None, Some(Binding::Functions(found))) => found.contains(&callee),
            // A method of an unsupported class is known only if nothing can override it.
            (None, Some(Binding::Member(class))) => {
                info.is_final
                    && matches!(self.symbols.member(class, &function.name), Some(Member::Methods(found)) if found.contains(&callee))
            }
            (None, _) => false,
        };
        has_name && self.symbols.is_accessible(info.access, scope)
    }

    /// Whether code in the body of `function` is allowed to build an instance of `class`.
    pub fn can_construct(&self, function: FunId, class: ClassId) -> bool {
        self.can_construct_at(self.symbols[function].scope, class)
    }

    fn can_construct_at(&self, scope: ScopeId, class: ClassId) -> bool {
        let info = &self.symbols[class];
        // Scala 2 leaves `apply` public, but a file of either version must do without it.
        let is_open =
            info.kind == ClassKind::Object || self.symbols.is_accessible(info.constructor_access, scope);
        !info.is_adapter
            && !self.is_unbuildable(class)
            && can_name(self.symbols, class, scope)
            && (is_open || (self.symbols.libraries.leon && self.symbols.dialect(scope) == Dialect::Scala2))
    }

    /// Whether code that replaces `hole` can name `var`: it is in scope there, and not hidden.
    pub fn is_visible(&self, hole: Span, var: &Var) -> bool {
        let Some(info) = self.map.holes.get(&hole) else { return false };
        match self.symbols.term(info.scope, &var.name) {
            Some(Binding::Local(found)) => {
                let changed = info.versions.iter().find(|(written, _)| written.id == found.id);

                changed.map_or(found.id, |(_, now)| now.id) == var.id
            }
            _ => &*var.name == "this",
        }
    }
}

pub(crate) fn can_name(symbols: &Symbols, class: ClassId, scope: ScopeId) -> bool {
    symbols.is_accessible(symbols[class].access, scope) && symbols.is_reachable(symbols[class].module, scope)
}

pub(crate) fn is_overloaded(symbols: &Symbols, id: FunId) -> bool {
    let function = &symbols[id];
    match (function.owner.class, function.module()) {
        (Some(class), _) => {
            symbols[class].methods.get(&function.name).is_some_and(|overloads| overloads.len() > 1)
        }
        (_, Some(module)) => {
            let is_inherited = symbols.is_inherited_name(module, &function.name);
            is_inherited
                || matches!(symbols.term_in(module, &function.name), Some(Binding::Functions(overloads)) if overloads.len() > 1)
        }
        _ => false,
    }
}
