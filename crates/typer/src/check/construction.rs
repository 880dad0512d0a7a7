//! New instances of classes: `C(..)`, `new C(..)` and `copy`.

use margay_ir::{ClassId, ClassKind, Span};
use margay_parser::ast::{ArgumentStyle, Ident, Param, Template, TypeKind};

use super::applications::Application;
use super::arguments::{default_tree, in_order};
use crate::declare::inaccessible;
use crate::fault::{Checked, Fault, blame, instead, unsupported};
use crate::names::Scope;
use crate::typer::{Env, Typer};
use crate::{Binding, Local, ModuleId, Sequence, Signature, Tree, TreeKind, Ty, TypeBinding, syntax};

impl<'a> Typer<'a> {
    pub(super) fn construct(&mut self, class: ClassId, application: &mut Application<'a>) -> Checked<Tree> {
        let span = application.span;
        self.require_supported(class, span)?;
        self.require_constructor(class, application)?;
        let types = self.instance_types(class, application)?;
        let ty = Ty::Class(class, types.clone().into());

        let (params, fields) = match self.symbols[class].kind {
            ClassKind::Object => {
                self.expect_instance(&ty, application);
                (None, Vec::new())
            }
            _ if application.lists.is_empty() => {
                let params = self.constructor_as_function(class, &ty, application)?;
                let fields = params.iter().map(|param| param.at(Span::default())).collect();
                (Some(params), fields)
            }
            _ => (None, self.constructor_arguments(class, &ty, application)?),
        };

        types.iter().for_each(|ty| self.vars.solve(ty));
        let instance = self.settled_instance(class, ty, fields, application);
        Ok(match params {
            Some(params) => Tree::lambda(params, instance, span),
            None => instance,
        })
    }

    /// In Scala 3, `apply` and `copy` are as private as the constructor.
    fn require_constructor(&self, class: ClassId, application: &Application<'a>) -> Checked<()> {
        let scope = application.env.scope;
        if let Some(cause) = &self.symbols[class].unbuildable {
            return blame(cause, application.span);
        }
        if (self.symbols.is_scala_3(scope) || self.symbols[class].is_plain)
            && !self.symbols[application.env.function].flags.bundled
            && !self.symbols.is_accessible(self.symbols[class].constructor_access, scope)
        {
            return inaccessible(&self.symbols[class].name, application.span);
        }
        Ok(())
    }

    fn expect_instance(&mut self, ty: &Ty, application: &Application<'a>) {
        if let Some(expected) = application.expected_result() {
            self.vars.expect(&self.symbols, ty, &expected);
        }
    }

    fn constructor_as_function(
        &mut self,
        class: ClassId,
        ty: &Ty,
        application: &mut Application<'a>,
    ) -> Checked<Vec<Local>> {
        let expected = application.expected.as_ref().and_then(|expected| self.vars.expected_head(expected));
        let Some(expected @ Ty::Function(..)) = expected else {
            let (name, dots) =
                (&self.symbols[class].name, if self.symbols[class].fields.is_empty() { "" } else { ".." });
            return unsupported(
                application.span,
                &format!("the companion `{name}` as a value, in place of `{name}({dots})`,"),
            );
        };

        let fields = self.symbols.field_types(class, ty);
        self.vars.expect(&self.symbols, &Ty::function(fields.clone(), ty.clone()), &expected);
        application.wants_method_value = false;
        Ok(fields.into_iter().map(|ty| self.local("x", ty)).collect())
    }

    fn constructor_arguments(
        &mut self,
        class: ClassId,
        ty: &Ty,
        application: &mut Application<'a>,
    ) -> Checked<Vec<Tree>> {
        let (args, span) = (application.arguments()?, application.span);
        self.expect_instance(ty, application);

        let (text, params, formals) =
            (self.class_text(class), self.fields_of(class), self.symbols.field_types(class, ty));
        application.env = application.env.doubting(self.symbols[class].is_bundled);
        let given = self.named_arguments(args, params, &formals, span, application.env)?;

        // The compiler puts the defaults into the companion.
        let companion = self.symbols[class].companion;
        let sees_companion = self.symbols.is_object(companion) && given.iter().any(Option::is_none);
        let scope =
            if sees_companion { self.symbols.push(Scope::Module(companion), text.scope) } else { text.scope };

        let or_default = |(position, (tree, formal)): (usize, (Option<Tree>, Ty))| {
            tree.or_else(|| {
                let info = &self.symbols[class];
                let signature = Signature {
                    type_params: info.type_params.clone(),
                    params: Vec::new(),
                    result: info.fields[position].ty.clone(),
                };
                Some(default_tree(
                    self.default_argument(params, position, signature, text.owner, scope)?,
                    formal,
                    span,
                ))
            })
        };
        given
            .into_iter()
            .zip(formals)
            .enumerate()
            .map(or_default)
            .collect::<Option<_>>()
            .ok_or(Fault::Reported)
    }

    fn fields_of(&self, class: ClassId) -> &'a [Param] {
        self.class_text(class).template.param_lists.first().map_or(&[], |list| &list.params)
    }

    fn settled_instance(
        &mut self,
        class: ClassId,
        ty: Ty,
        mut fields: Vec<Tree>,
        application: &Application<'a>,
    ) -> Tree {
        if !self.symbols[class].type_params.is_empty() {
            let formals = self.symbols.field_types(class, &ty);
            fields = fields
                .into_iter()
                .zip(formals)
                .map(|(field, formal)| self.settled_argument(field, &formal, application.env))
                .collect();
        }

        Tree::new(TreeKind::New(class, fields), self.widened_case(class, ty, application), application.span)
    }

    /// A case of an enum is widened to the enum, unless it is expected as itself.
    fn widened_case(&self, class: ClassId, ty: Ty, application: &Application<'a>) -> Ty {
        let expected = application.expected.as_ref().and_then(|expected| self.vars.expected_head(expected));
        let is_expected = expected.is_some_and(|expected| expected.class() == Some(class));
        match self.symbols[class].parent {
            Some(parent) if self.symbols[class].is_enum && !is_expected => ty.at_class(parent),
            _ => ty,
        }
    }

    /// The type arguments of a new instance: those that are written, and open ones for the rest.
    fn instance_types(&mut self, class: ClassId, application: &mut Application<'a>) -> Checked<Vec<Ty>> {
        let positions = self.symbols[class].written_types.clone();
        let mut types: Vec<Ty> =
            (0..self.symbols[class].type_params.len()).map(|_| self.vars.fresh()).collect();

        for (written, position) in
            self.type_arguments(positions.len(), application)?.into_iter().zip(positions)
        {
            types[position] = written;
        }
        Ok(types)
    }

    /// `new ..`, if that is a form that Margay knows.
    pub(super) fn new_instance(
        &mut self,
        template: &'a Template,
        expected: Option<&Ty>,
        span: Span,
        env: Env,
    ) -> Option<Checked<Tree>> {
        let [written] = template.parents.as_slice() else { return None };
        let TypeKind::Named(_, types) = &written.ty.kind else { return None };
        if template.has_body {
            return Some(self.anonymous_instance(template, written, expected, span, env));
        }
        if self.exception_of_type(&written.ty, env.scope).is_some() {
            return Some(self.exception_value(
                written.arguments.iter().flat_map(|list| &list.terms),
                span,
                env,
            ));
        }

        let class = match self.class_named_by(&written.ty, env.scope) {
            Ok(class) => class,
            Err(fault) => return Some(Err(fault)),
        };
        let mut application =
            Application { types, ..Application::new(&written.arguments, expected, span, env) };
        (written.arguments.len() <= 1).then(|| self.create(class, &mut application))
    }

    /// The class that `name(..)` builds in Scala 3, because no term has that name, or only a companion without `apply`.
    pub(super) fn class_to_create(&self, name: &Ident, application: &Application<'a>) -> Option<ClassId> {
        let scope = application.env.scope;
        if application.lists.is_empty() || !name.name.starts_with(char::is_uppercase) {
            return None;
        }
        let Some(TypeBinding::Class(class)) = self.symbols.ty(scope, &name.name) else { return None };

        let companion = self.symbols[class].companion;
        let has_no_apply = match self.symbols.term(scope, &name.name) {
            Some(Binding::Module(module)) => {
                module == companion && self.symbols.term_in(module, "apply").is_none()
            }
            other => {
                other.is_none()
                    && self
                        .symbols
                        .unseen_in(scope)
                        .is_none_or(|_| self.symbols[class].span.file == name.span.file)
            }
        };
        (has_no_apply && self.symbols[class].is_plain && self.symbols.may_be_scala_3(scope)).then_some(class)
    }

    /// `new C(..)`.
    pub(super) fn create(&mut self, class: ClassId, application: &mut Application<'a>) -> Checked<Tree> {
        let (info, span) = (&self.symbols[class], application.span);
        if application.lists.is_empty() {
            application.lists.push_back((Vec::new(), ArgumentStyle::Plain));
        }

        let is_users = !self.symbols[application.env.function].flags.bundled;
        let maker = match application.lists.front().map_or(0, |(args, _)| args.len()) {
            1 if info.sequence == Some(Sequence::Array) => "ofDim",
            0 if self.symbols.is_standard(class) && self.symbols.is_mutable(class) && is_users => "empty",
            1 if self.symbols.standard_class("scala.collection.mutable.StringBuilder") == Some(class)
                && is_users =>
            {
                "apply"
            }
            _ if self.symbols.is_standard(class) && self.symbols.is_mutable(class) && is_users => {
                return instead(span, "`new` of this collection with arguments", "leave them out");
            }
            _ if info.kind == ClassKind::Case && !info.is_enum && info.collection.is_none() => {
                return self.construct(class, application);
            }
            _ => return self.require_supported(class, span).and(unsupported(span, "`new` of this class")),
        };

        let (companion, name) = (info.companion, syntax::ident(maker, span));
        application.lists.retain(|(args, _)| !args.is_empty());
        self.use_binding(self.module_member(companion, &name, application.env.scope)?, &name, application)
    }

    /// A case class whose companion has an `apply` of its own. Only the number of arguments may decide.
    pub(super) fn apply_or_construct(
        &mut self,
        module: ModuleId,
        class: ClassId,
        name: &Ident,
        application: &mut Application<'a>,
    ) -> Checked<Tree> {
        let several = || unsupported(name.span, "a second `apply` for a case class");
        let (Some(Binding::Functions(own)), Some((args, _))) =
            (self.symbols.term_in(module, "apply"), application.lists.front())
        else {
            return several();
        };
        own.iter().for_each(|&id| self.declare_signature(id));

        let fields = self.fields_of(class);
        let is_flexible = |params: &[Param]| params.iter().any(|param| param.default.is_some());
        let may_fit = |params: &[Param]| {
            params.len() == args.len() || (is_flexible(params) && params.len() > args.len())
        };
        let may_be_own = own.iter().any(|&id| {
            self.symbols[id].repeated.is_some()
                || self.first_list(id, false).is_none_or(|list| list.implicit || may_fit(&list.params))
        });

        match (may_be_own, may_fit(fields)) {
            (true, false) => self.call_overloaded(&own, None, application),
            (false, true) => self.construct(class, application),
            _ => several(),
        }
    }

    /// `original.copy(..)`.
    pub(super) fn copy(
        &mut self,
        original: Tree,
        class: ClassId,
        application: &mut Application<'a>,
    ) -> Checked<Tree> {
        self.require_constructor(class, application)?;
        let types = self.instance_types(class, application)?;
        let ty = Ty::Class(class, types.clone().into());
        let args = in_order(application.arguments()?, self.fields_of(class))?;
        self.expect_instance(&ty, application);

        let formals = self.symbols.field_types(class, &ty);
        let old = self.symbols.field_types(class, &Ty::Class(class, self.parts_of(&original.ty).into()));
        let kept: Vec<(&Ty, &Ty)> = old
            .iter()
            .zip(&formals)
            .zip(&args)
            .filter(|(_, arg)| arg.is_none())
            .map(|(types, _)| types)
            .collect();
        for (old, formal) in &kept {
            self.conforms(old, formal);
        }

        let changes = self.check_each(args, &formals, application.env);
        types.iter().for_each(|ty| self.vars.solve(ty));
        for (old, formal) in kept {
            let formal = self.vars.pinned(formal);
            if !self.conforms(old, &formal) {
                return unsupported(
                    application.span,
                    "a `copy` that changes the type of a field that it keeps",
                );
            }
        }

        let settle = |(change, formal): (Option<Tree>, &Ty)| {
            change.map(|tree| self.settled_argument(tree, formal, application.env))
        };
        let changes = changes.into_iter().zip(&formals).map(settle).collect();
        let ty = self.widened_case(class, ty, application);
        Ok(Tree::new(TreeKind::Copy { original: original.into(), class, changes }, ty, application.span))
    }
}
