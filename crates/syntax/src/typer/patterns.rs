//! Patterns.

use itertools::Itertools;
use margay_ir::{ClassId, ClassKind, FunId, Literal, Pattern, Shape, Span, Type, TypeMap, Types};

use super::terms::literal;
use super::types::count;
use super::{Checked, Env, Typer, error, unsupported};
use crate::ast::{self, Constant, Ident, PatternKind, TypeKind, TypeTree};
use crate::limits::DEEPEST_NESTING;
use crate::symbols::{Binding, Builtin, TypeBinding};

impl Typer<'_> {
    pub(super) fn whole_pattern(&mut self, written: &ast::Pattern, ty: &Type, env: Env) -> Checked<Pattern> {
        let pattern = self.pattern(written, ty, env)?;
        match pattern.binders().iter().map(|binder| &binder.name).duplicates().next() {
            Some(name) => error(written.span, format!("this pattern binds `{name}` twice")),
            None => Ok(pattern),
        }
    }

    fn pattern(&mut self, written: &ast::Pattern, ty: &Type, env: Env) -> Checked<Pattern> {
        let ty = self.unknowns.known(ty);
        let span = written.span;

        match &written.kind {
            PatternKind::Wildcard => Ok(Pattern::wildcard(ty)),
            PatternKind::Bind(name, inner) => {
                let inner = self.pattern(inner, &ty, env)?;
                if inner.binder.is_some() {
                    return unsupported(span, "a second name for one value");
                }
                let narrowed = match inner.shape {
                    Shape::Constructor(class) | Shape::Instance(class) => ty.at_class(class),
                    _ => ty,
                };
                Ok(Pattern { binder: Some(self.program.fresh.var(&name.name, narrowed)), ..inner })
            }
            PatternKind::Constant(constant) => {
                let (literal, own) = literal(constant, Some(&ty));
                self.require_match(&own, &ty, span, env)?;
                Ok(Pattern::new(Shape::Literal(literal), Vec::new(), ty))
            }
            PatternKind::Tuple(parts) => {
                let own = Type::Tuple(parts.iter().map(|_| self.unknowns.fresh()).collect());
                self.require_match(&own, &ty, span, env)?;
                let types: Vec<Type> = self.unknowns.known(&ty).parts().into_iter().cloned().collect();
                Ok(Pattern::new(Shape::Tuple, self.patterns(parts, &types, env)?, ty))
            }
            PatternKind::Alternatives(parts) => {
                let pattern = Pattern::new(
                    Shape::Alternatives,
                    self.patterns(parts, &vec![ty.clone(); parts.len()], env)?,
                    ty,
                );
                if pattern.binders().is_empty() {
                    Ok(pattern)
                } else {
                    error(span, "alternatives cannot bind variables")
                }
            }
            PatternKind::Typed(tree) => self.typed_pattern(tree, ty, env),
            PatternKind::Stable(path) => match self.companion_class(path, env)? {
                Some(class) if self.program[class].kind == ClassKind::Object => {
                    self.constructor_pattern(class, &[], ty, span, env)
                }
                Some(class) => error(
                    span,
                    format!("`{0}` is a case class; match it as `{0}(..)`", self.program[class].name),
                ),
                None => unsupported(span, "a pattern that names a value"),
            },
            PatternKind::Apply(path, parts) => self.applied_pattern(path, parts, ty, span, env),
            PatternKind::Unsupported(what) => unsupported(span, what),
        }
    }

    fn patterns(&mut self, written: &[ast::Pattern], types: &[Type], env: Env) -> Checked<Vec<Pattern>> {
        written.iter().zip(types).map(|(part, ty)| self.pattern(part, ty, env)).collect()
    }

    fn require_match(&mut self, own: &Type, matched: &Type, span: Span, env: Env) -> Checked<()> {
        if self.unknowns.conforms(&self.program, own, matched) {
            return Ok(());
        }
        if matches!(matched, Type::Param(_)) {
            return unsupported(span, "inspecting a value whose type is a type parameter");
        }
        let (own, matched) = (self.show(own, env.scope), self.show(matched, env.scope));
        error(span, format!("this pattern is for `{own}`, but the value is a `{matched}`"))
    }

    fn companion_class(&self, path: &[Ident], env: Env) -> Checked<Option<ClassId>> {
        Ok(match self.term_at(path, env.scope)? {
            Binding::Module(module) => self.symbols.modules[module.0].class,
            _ => None,
        })
    }

    /// Checks that a value of type `ty` belongs to the hierarchy of `class`.
    pub(super) fn require_related(&mut self, class: ClassId, ty: &Type, span: Span, env: Env) -> Checked<()> {
        self.require_supported(class, span)?;
        let own = Type::Class(
            class,
            self.program[class].type_params.clone().iter().map(|_| self.unknowns.fresh()).collect(),
        );
        let root = ty.class().map_or(ty.clone(), |class| ty.at_class(self.program.root(class)));
        self.require_match(&own, &root, span, env)
    }

    /// The class that `tree` tests a value of type `ty` for; `None` if every such value passes.
    pub(super) fn tested_class(&mut self, tree: &TypeTree, ty: &Type, env: Env) -> Checked<Option<ClassId>> {
        // There, `B` and its lower bound look alike.
        if self.enclosing(env.function).any(|id| !self.symbols.signature(id).widened.is_empty()) {
            return unsupported(tree.span, "a type test or a cast in a method with a lower bound");
        }

        if let TypeKind::Named(path, args) = &tree.kind
            && let TypeBinding::Class(class) = self.type_at(path, tree.span, env.scope)?
        {
            self.require_related(class, ty, tree.span, env)?;

            // The JVM cannot test type arguments, so they must be those already known.
            if !args.is_empty() && !args.iter().any(|arg| matches!(arg.kind, TypeKind::Wildcard)) {
                let written = self.resolve_type(tree, env.scope)?;
                let known = self.unknowns.known(ty).at_class(class);
                let mut conforms = |a: &Type, b: &Type| self.unknowns.conforms(&self.program, a, b);
                if !(conforms(&written, &known) && conforms(&known, &written)) {
                    return unsupported(tree.span, "a test of type arguments");
                }
            }
            return Ok(Some(class));
        }

        let written = self.resolve_type(tree, env.scope)?;
        if self.unknowns.conforms(&self.program, ty, &written) {
            Ok(None)
        } else {
            unsupported(tree.span, "a test for this type")
        }
    }

    fn typed_pattern(&mut self, tree: &TypeTree, ty: Type, env: Env) -> Checked<Pattern> {
        let shape = self.tested_class(tree, &ty, env)?.map_or(Shape::Any, Shape::Instance);
        Ok(Pattern::new(shape, Vec::new(), ty))
    }

    fn applied_pattern(
        &mut self,
        path: &[Ident],
        parts: &[ast::Pattern],
        ty: Type,
        span: Span,
        env: Env,
    ) -> Checked<Pattern> {
        let binding = match (self.term_at(path, env.scope)?, path) {
            (method @ (Binding::Member(_) | Binding::Functions(_)), [name]) => {
                self.symbols.extractor(env.scope, &name.name).unwrap_or(method)
            }
            (other, _) => other,
        };

        match (binding, parts) {
            (
                Binding::Builtin(Builtin::BigInt),
                [ast::Pattern { kind: PatternKind::Constant(Constant::Int(value)), .. }],
            ) => {
                self.require_match(&Type::BigInt, &ty, span, env)?;
                Ok(Pattern::new(Shape::Literal(Literal::Number(value.clone())), Vec::new(), ty))
            }
            (Binding::Module(module), _) => {
                let module = &self.symbols.modules[module.0];
                match (module.class, module.names.terms.get("unapply")) {
                    (Some(_), Some(_)) => unsupported(span, "a second `unapply` for a case class"),
                    (Some(class), _) if self.program[class].kind == ClassKind::Case => {
                        self.constructor_pattern(class, parts, ty, span, env)
                    }
                    _ if let Some(&Binding::Builtin(Builtin::ListLiteral { cons, nil })) =
                        module.names.terms.get("apply") =>
                    {
                        self.list_pattern((cons, nil), parts, ty, span, env)
                    }
                    (_, Some(Binding::Functions(overloads))) if overloads.len() == 1 => {
                        self.extractor_pattern(overloads[0], parts, ty, span, env)
                    }
                    _ => error(span, format!("`{}` is not a case class, and has no `unapply`", module.name)),
                }
            }
            _ => unsupported(span, "this pattern"),
        }
    }

    fn constructor_pattern(
        &mut self,
        class: ClassId,
        parts: &[ast::Pattern],
        ty: Type,
        span: Span,
        env: Env,
    ) -> Checked<Pattern> {
        self.require_related(class, &ty, span, env)?;

        let ty = self.unknowns.known(&ty);
        let fields = self.program.field_types(class, &ty);
        if fields.len() != parts.len() {
            let name = &self.program[class].name;
            return error(
                span,
                format!(
                    "`{name}` has {}, but this pattern has {}",
                    count(fields.len(), "field"),
                    parts.len()
                ),
            );
        }
        Ok(Pattern::new(Shape::Constructor(class), self.patterns(parts, &fields, env)?, ty))
    }

    /// The class `Some`, if `ty` is the `Option` of a bundled library.
    fn some_class(&self, ty: &Type) -> Option<ClassId> {
        let root = self.program.root(ty.class()?);
        let is_bundled = self.is_bundled(root);
        self.program[root]
            .constructors
            .iter()
            .copied()
            .find(|&class| is_bundled && &*self.program[class].name == "Some")
    }

    /// `List(a, b)`, as the constructors that it stands for.
    fn list_pattern(
        &mut self,
        (cons, nil): (ClassId, ClassId),
        parts: &[ast::Pattern],
        ty: Type,
        span: Span,
        env: Env,
    ) -> Checked<Pattern> {
        if parts.len() > DEEPEST_NESTING {
            return error(
                span,
                format!("this is beyond the limit of {DEEPEST_NESTING} elements in a pattern"),
            );
        }
        self.require_related(cons, &ty, span, env)?;
        let ty = self.unknowns.known(&ty).at_class(self.program.root(cons));
        let element = self.program.field_types(cons, &ty).remove(0);

        let end = Pattern::new(Shape::Constructor(nil), Vec::new(), ty.clone());
        let prepend = |rest, first| Pattern::new(Shape::Constructor(cons), vec![first, rest], ty.clone());
        Ok(self.patterns(parts, &vec![element; parts.len()], env)?.into_iter().rfold(end, prepend))
    }

    fn extractor_pattern(
        &mut self,
        unapply: FunId,
        parts: &[ast::Pattern],
        ty: Type,
        span: Span,
        env: Env,
    ) -> Checked<Pattern> {
        self.require_callable(unapply, span)?;
        let function = self.program[unapply].clone();
        let types: Types = function.type_params.iter().map(|_| self.unknowns.fresh()).collect();
        let instance = TypeMap::new(&function.type_params, &types);

        let accepts = matches!(function.params.as_slice(), [param] if self.unknowns.conforms(&self.program, &ty, &instance.apply(&param.ty)));
        let result = self.unknowns.known(&instance.apply(&function.result));
        let Some(some) = self.some_class(&result).filter(|_| accepts) else {
            return unsupported(span, "an `unapply` that is not from the matched type to `Option`");
        };

        let content = self.program.field_types(some, &result).remove(0);
        let inner = match (parts, &content) {
            ([only], _) => self.pattern(only, &content, env)?,
            (_, Type::Tuple(types)) if types.len() == parts.len() => {
                Pattern::new(Shape::Tuple, self.patterns(parts, types, env)?, content)
            }
            _ => return error(span, format!("this `unapply` does not give {}", count(parts.len(), "value"))),
        };
        let option = Pattern::new(Shape::Constructor(some), vec![inner], result);
        Ok(Pattern::new(Shape::Extractor(unapply, types), vec![option], ty))
    }
}
