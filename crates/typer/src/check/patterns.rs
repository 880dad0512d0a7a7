//! Patterns.

use itertools::Itertools;
use margay_ir::{ClassId, ClassKind, FunId, Literal, Span};
use margay_parser::ast::{self, Constant, Ident, PatternKind, TypeTree};

use super::terms::literal;
use crate::declare::unmodelled;
use crate::fault::{Checked, Fault, blame, count, error, instead, mismatch, unsupported, unsure};
use crate::names::position;
use crate::typer::{Env, Typer};
use crate::{Binding, Builtin, Intrinsic, Local, ModuleId, Pattern, Sequence, Shape, Tree, TreeKind, Ty};

impl<'a> Typer<'a> {
    /// The pattern and its variables. If it has a fault, they are still in scope.
    pub(super) fn whole_pattern(
        &mut self,
        written: &ast::Pattern,
        ty: &Ty,
        env: Env,
    ) -> (Pattern, Vec<Local>) {
        let ty = self.vars.fixed(ty);
        let outcome = match written.binders().into_iter().map(|name| &name.name).duplicates().next() {
            Some(name) => error(written.span, format!("this pattern binds `{name}` twice")),
            None => {
                self.boolean_extractor(written, &ty, env).unwrap_or_else(|| self.pattern(written, &ty, env))
            }
        };

        match outcome {
            Ok(pattern) => (Pattern { span: written.span, ..pattern.clone() }, pattern.binders()),
            Err(fault) => {
                self.record(fault, env.doubting(!self.vars.is_certain(&ty)));
                let binders =
                    written.binders().into_iter().map(|name| self.local(&name.name, Ty::Unknown)).collect();
                (Pattern::new(Shape::Any, Vec::new(), Ty::Unknown, written.span), binders)
            }
        }
    }

    pub(super) fn pattern(&mut self, written: &ast::Pattern, ty: &Ty, env: Env) -> Checked<Pattern> {
        let span = written.span;
        let pattern = |shape: Shape, parts: Vec<Pattern>| Ok(Pattern::new(shape, parts, ty.clone(), span));

        match &written.kind {
            PatternKind::Wildcard => pattern(Shape::Any, Vec::new()),
            _ if self.vars.head(ty) == Ty::Unknown => Err(Fault::Reported),
            PatternKind::Bind(name, inner) => self.binding_pattern(name, inner, ty, env),
            PatternKind::Constant(constant) => {
                pattern(Shape::Literal(self.literal_pattern(constant, ty, span)?), Vec::new())
            }
            PatternKind::Tuple(parts) => match self.vars.head(ty) {
                Ty::Tuple(types) if types.len() == parts.len() => {
                    pattern(Shape::Tuple, self.patterns(parts, &self.parts_of(ty), env)?)
                }
                _ => self.cannot_match(&format!("a tuple of {}", parts.len()), ty, span),
            },
            PatternKind::Alternatives(_) if !written.binders().is_empty() => {
                error(span, "alternatives cannot bind variables")
            }
            PatternKind::Alternatives(parts) if parts.iter().any(|part| self.names_value(part, env)) => {
                self.value_pattern(parts, ty, span, env)
            }
            PatternKind::Alternatives(parts) => {
                let tests = self.pattern_tests.len();
                let parts = self.patterns(parts, &vec![ty.clone(); parts.len()], env)?;
                if self.pattern_tests.len() > tests {
                    return unsupported(span, "a pattern that names a value, deep inside an alternative,");
                }
                pattern(Shape::Alternatives, parts)
            }
            PatternKind::Stable(_) if self.names_value(written, env) => {
                self.value_pattern(std::slice::from_ref(written), ty, span, env)
            }
            PatternKind::Typed(tree) => {
                pattern(self.tested_class(tree, ty, env)?.map_or(Shape::Any, Shape::Instance), Vec::new())
            }
            PatternKind::Stable(path) => match self.term_at(path, env.scope)? {
                Binding::Module(module)
                    if let Some(class) = self.symbols.module_class(module)
                        && self.symbols[class].kind == ClassKind::Object =>
                {
                    self.constructor_pattern(class, &[], ty, span, env)
                }
                Binding::Module(module) if let Some(class) = self.symbols.module_class(module) => {
                    let message =
                        format!("`{0}` is a case class; match it as `{0}(..)`", self.symbols[class].name);
                    // Scala 3 compares the value with the companion.
                    if self.symbols.may_be_scala_3(env.scope) {
                        unsure(span, message)
                    } else {
                        mismatch(span, message)
                    }
                }
                _ => unsupported(span, "a pattern that names a value"),
            },
            PatternKind::Apply(path, types, parts) => self.applied_pattern(path, types, parts, ty, span, env),
            PatternKind::Error => unsure(span, "this has a syntax error"),
            PatternKind::Rest => unsupported(span, "`_*` in a pattern"),
            PatternKind::Named(..) => unsupported(span, "a named pattern"),
            PatternKind::Ascribed(..)
            | PatternKind::Given(_)
            | PatternKind::Interpolated(..)
            | PatternKind::Quote(_)
            | PatternKind::Xml => unsupported(span, "this pattern"),
        }
    }

    pub(super) fn patterns(
        &mut self,
        written: &[ast::Pattern],
        types: &[Ty],
        env: Env,
    ) -> Checked<Vec<Pattern>> {
        written.iter().zip(types).map(|(part, ty)| self.pattern(part, ty, env)).collect()
    }

    fn binding_pattern(
        &mut self,
        name: &Ident,
        written: &ast::Pattern,
        ty: &Ty,
        env: Env,
    ) -> Checked<Pattern> {
        let inner = self.pattern(written, ty, env)?;
        if inner.binder.is_some() {
            return unsupported(name.span, "a second name for one value");
        }

        // The compilers agree on the type of the variable only where the pattern names a class at or below the value's.
        let own = self.vars.head(ty);
        let narrowed = match (&inner.shape, own.class()) {
            (Shape::Any, _) if matches!(written.kind, PatternKind::Wildcard) => ty.clone(),
            (Shape::Constructor(_), _)
                if self.sequence_kind(ty).is_some_and(|kind| kind != Sequence::List) =>
            {
                ty.clone().uncertain()
            }
            (&(Shape::Constructor(class) | Shape::Instance(class)), Some(matched))
                if !self.symbols.is_subclass(matched, class) || matched == class =>
            {
                let narrowed = Ty::Class(class, self.parts_of(ty).into());
                let is_exact = self.symbols[class].kind != ClassKind::Object
                    && self.symbols.is_subclass(class, matched)
                    && !has_wildcard(written);
                if is_exact { narrowed } else { narrowed.uncertain() }
            }
            (Shape::Literal(_), _) if own.is_number() && own != Ty::Int => {
                return unsupported(name.span, "a name for a literal of another type");
            }
            (Shape::Any | Shape::Literal(_), _) if own.parts().next().is_none() && own.class().is_none() => {
                ty.clone()
            }
            _ => ty.clone().uncertain(),
        };
        Ok(Pattern { binder: Some(self.local(&name.name, narrowed)), ..inner })
    }

    fn literal_pattern(&mut self, constant: &Constant, ty: &Ty, span: Span) -> Checked<Literal> {
        let matched = self.vars.head(ty);
        match literal(constant, Some(&matched), span)? {
            (Literal::Number(_), _) if matched == Ty::Double => {
                unsupported(span, "a whole number as a pattern for a `Double`")
            }
            (literal, own) if own == matched || own.widens_to(&matched) => Ok(literal),
            (_, own) if own.is_number() && matched.is_number() => {
                unsupported(span, "a literal of another type of number")
            }
            (_, own) => self.cannot_match(&format!("`{}`", self.show(&own)), ty, span),
        }
    }

    /// Fails for a pattern that is for `what`, and not for a value of type `ty`.
    pub(super) fn cannot_match<T>(&self, what: &str, ty: &Ty, span: Span) -> Checked<T> {
        let matched = self.vars.head(ty);
        // An open class may have a subclass that is of the other type too.
        let is_open = matched
            .class()
            .is_some_and(|class| !self.symbols[class].openings.is_empty() || self.symbols[class].is_bundled);

        if matches!(matched, Ty::Param(_) | Ty::Var(_)) {
            return unsupported(span, "inspecting a value whose type is a type parameter");
        }
        let message = format!("this pattern is for {what}, but the value has type `{}`", self.show(ty));
        if is_open || !self.vars.is_certain(ty) { unsure(span, message) } else { mismatch(span, message) }
    }

    /// Checks that a value of type `ty` belongs to the hierarchy of `class`.
    pub(super) fn require_related(&self, class: ClassId, ty: &Ty, span: Span) -> Checked<()> {
        self.require_supported(class, span)?;
        match self.vars.head(ty).class() {
            Some(_)
                if self.symbols.sequence_of(class).is_some()
                    && self.sequence_kind(ty).is_some_and(|kind| kind != Sequence::List) =>
            {
                instead(
                    span,
                    "a pattern for a `List`, on another sequence,",
                    "write `first +: rest` or `Seq(..)`, which match any",
                )
            }
            Some(matched) if self.symbols.root(matched) == self.symbols.root(class) => Ok(()),
            _ if self.declarations.mixins.iter().any(|mixin| self.symbols.is_subclass(class, mixin.heir)) => {
                unsupported(
                    span,
                    "a pattern for a class that has several parents, or fixes its parent's type arguments,",
                )
            }
            _ => self.cannot_match(&format!("`{}`", self.symbols[class].name), ty, span),
        }
    }

    fn applied_pattern(
        &mut self,
        path: &[Ident],
        types: &[TypeTree],
        parts: &[ast::Pattern],
        ty: &Ty,
        span: Span,
        env: Env,
    ) -> Checked<Pattern> {
        let binding = match (self.term_at(path, env.scope)?, path) {
            (Binding::Member(_) | Binding::Functions(_), [name])
                if self.is_method_with_parameters(name, env) =>
            {
                self.symbols.extractor(env.scope, &name.name)
            }
            (other, _) => Some(other),
        };

        match (binding, parts) {
            (
                Some(Binding::Builtin(Builtin::BigInt | Builtin::BigIntWithPattern)),
                [ast::Pattern { kind: PatternKind::Constant(Constant::Int(value)), .. }],
            ) if self.vars.head(ty) == Ty::BigInt && self.vars.is_certain(ty) => Ok(Pattern::new(
                Shape::Literal(Literal::Number((*value).into())),
                Vec::new(),
                ty.clone(),
                span,
            )),
            (Some(Binding::Module(module)), _) if types.is_empty() => {
                self.module_pattern(module, parts, ty, span, env)
            }
            (Some(Binding::Module(module)), _) if let Some(class) = self.symbols.module_class(module) => {
                let pattern = self.module_pattern(module, parts, ty, span, env)?;
                self.require_known_arguments(class, types, ty, span, env)?;
                Ok(pattern)
            }
            (Some(Binding::Unmodelled(path)), _) => unmodelled(&path, span),
            _ => unsupported(span, "this pattern"),
        }
    }

    /// In a pattern, Scala looks past such a method, as past `::` in a list's own code.
    fn is_method_with_parameters(&self, name: &Ident, env: Env) -> bool {
        let methods = match self.symbols.term(env.scope, &name.name) {
            Some(Binding::Functions(all)) => all,
            Some(Binding::Member(class))
                if let Some(crate::Member::Methods(all)) = self.symbols.member(class, &name.name) =>
            {
                all.to_vec()
            }
            _ => return false,
        };
        methods.iter().all(|&id| !self.symbols[id].param_lists.is_empty())
    }

    fn module_pattern(
        &mut self,
        module: ModuleId,
        parts: &[ast::Pattern],
        ty: &Ty,
        span: Span,
        env: Env,
    ) -> Checked<Pattern> {
        let names = &self.symbols.module(module).names.terms;
        let own = |name: &str| match names.get(name).map(|entry| &entry.meaning) {
            Some(Binding::Functions(overloads)) => overloads.clone(),
            _ => Vec::new(),
        };
        let has_own_extractor = names.contains_key("unapply") || names.contains_key("unapplySeq");

        match (self.symbols.module_class(module), own("unapply").as_slice(), own("apply").as_slice()) {
            _ if self.symbols.standard_module("scala.+:") == Some(module) => {
                self.first_and_rest(parts, ty, span, env)
            }
            (Some(_), ..) if has_own_extractor => unsupported(span, "a second `unapply` for a case class"),
            (Some(class), ..) if self.symbols[class].kind == ClassKind::Case => {
                self.constructor_pattern(class, parts, ty, span, env)
            }
            (None, _, &[apply]) if self.symbols[apply].intrinsic == Some(Intrinsic::List) => {
                self.list_pattern(apply, parts, ty, span, env)
            }
            (None, &[unapply], _) if !names.contains_key("unapplySeq") => {
                self.extractor_pattern(unapply, parts, ty, span, env)
            }
            _ => unsupported(span, &format!("`{}` as an extractor", self.symbols.module_name(module))),
        }
    }

    fn constructor_pattern(
        &mut self,
        class: ClassId,
        parts: &[ast::Pattern],
        ty: &Ty,
        span: Span,
        env: Env,
    ) -> Checked<Pattern> {
        // `Nil` equals every empty `Seq`.
        if parts.is_empty()
            && self.symbols[class].kind == ClassKind::Object
            && self.symbols.sequence_of(class).is_some()
            && self.sequence_kind(ty).is_some_and(Sequence::is_seq)
        {
            return Ok(Pattern::new(Shape::Constructor(class), Vec::new(), ty.clone(), span));
        }
        if let Some(cause) = self.symbols[class].fields.iter().find_map(|field| field.foreign.as_ref()) {
            return blame(cause, span);
        }

        // Scala 3 compares an object with any value.
        let is_compared =
            self.symbols[class].kind == ClassKind::Object && self.symbols.may_be_scala_3(env.scope);
        match self.require_related(class, ty, span) {
            Err(Fault::Mismatch(fault)) if is_compared => return unsure(fault.span, fault.message),
            outcome => outcome?,
        }
        if self.has_own_positions(class) && self.symbols.may_be_scala_3(env.scope) {
            return unsupported(span, "a pattern for a class with its own `_1` or the like");
        }
        let fields = self.symbols.field_types(class, &Ty::Class(class, self.parts_of(ty).into()));

        let parts = match fields.as_slice() {
            // Scala takes `Some(a, b)` for `Some((a, b))`.
            [only]
                if parts.len() > 1
                    && matches!(self.vars.head(only), Ty::Tuple(types) if types.len() == parts.len()) =>
            {
                vec![Pattern::new(
                    Shape::Tuple,
                    self.patterns(parts, &self.parts_of(only), env)?,
                    only.clone(),
                    span,
                )]
            }
            _ if fields.len() == parts.len()
                || parts.iter().any(|part| matches!(part.kind, PatternKind::Named(..))) =>
            {
                self.patterns(parts, &fields, env)?
            }
            _ => {
                let name = &self.symbols[class].name;
                return mismatch(
                    span,
                    format!(
                        "`{name}` has {}, but this pattern has {}",
                        count(fields.len(), "field"),
                        parts.len()
                    ),
                );
            }
        };
        if parts.len() != fields.len() {
            return unsupported(span, "a named pattern");
        }
        Ok(Pattern::new(Shape::Constructor(class), parts, ty.clone(), span))
    }

    /// Scala 3 takes a value apart with `_1`, `_2` and so on, whoever defines them.
    fn has_own_positions(&self, class: ClassId) -> bool {
        let is_own = |name: &margay_ir::Name| match (position(name), self.symbols.member(class, name)) {
            (Some(index), Some(crate::Member::Field(field))) => index != field,
            (index, _) => index.is_some(),
        };
        !self.symbols[class].is_bundled && self.symbols.member_names_of(class).iter().any(is_own)
    }

    fn extractor_pattern(
        &mut self,
        unapply: FunId,
        parts: &[ast::Pattern],
        ty: &Ty,
        span: Span,
        env: Env,
    ) -> Checked<Pattern> {
        self.require_callable(unapply, span)?;
        let mut function = self.symbols[unapply].clone();
        if function.flags.standard {
            self.generalise_signature(&mut function, Some(&Tree::new(TreeKind::Unknown, ty.clone(), span)));
        }
        let types: Vec<Ty> = function.signature.type_params.iter().map(|_| self.vars.fresh()).collect();
        let instance = |ty: &Ty| ty.with(&function.signature.type_params, &types);

        let is_plain = function.param_lists == [(1, false)]
            && function.by_name.is_empty()
            && (self.vars.is_certain(ty) || function.flags.standard);
        let accepts = is_plain && self.conforms(ty, &instance(&function.signature.params[0].ty));
        let result = self.vars.fixed(&instance(&function.signature.result));
        types.iter().for_each(|ty| self.vars.solve(ty));

        let Some(some) = self.some_class(&result).filter(|_| accepts) else {
            return unsupported(span, "an `unapply` that is not from the matched type to `Option`");
        };
        let content = self.parts_of(&result).pop().ok_or(Fault::Reported)?;
        let inner = match (parts, self.vars.head(&content)) {
            ([only], _) => self.pattern(only, &content, env)?,
            (_, Ty::Tuple(types)) if types.len() == parts.len() => Pattern::new(
                Shape::Tuple,
                self.patterns(parts, &self.parts_of(&content), env)?,
                content,
                span,
            ),
            _ => {
                return unsupported(
                    span,
                    &format!("an `unapply` that does not give a tuple of {}", parts.len()),
                );
            }
        };
        let option = Pattern::new(Shape::Constructor(some), vec![inner], result, span);
        Ok(Pattern::new(Shape::Extractor(unapply, types.into()), vec![option], ty.clone(), span))
    }

    /// The class `Some`, if `ty` is the `Option` of a bundled library.
    fn some_class(&self, ty: &Ty) -> Option<ClassId> {
        let root = &self.symbols[self.symbols.root(self.vars.head(ty).class()?)];
        root.constructors
            .iter()
            .copied()
            .find(|&class| root.is_bundled && &*self.symbols[class].name == "Some")
    }
}

fn has_wildcard(written: &ast::Pattern) -> bool {
    let is_wildcard = |tree: &TypeTree| matches!(tree.kind, ast::TypeKind::Wildcard(..));
    matches!(&written.kind, PatternKind::Typed(TypeTree { kind: ast::TypeKind::Named(_, args), .. }) if args.iter().any(is_wildcard))
}
