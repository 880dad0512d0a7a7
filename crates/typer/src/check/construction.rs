//! New instances of case classes: `C(..)`, `new C(..)` and `copy`.

use margay_ir::{ClassId, ClassKind, Span};
use margay_parser::ast::{Param, Template, TypeKind};

use super::applications::Application;
use super::arguments::{default_tree, in_order};
use crate::declare::inaccessible;
use crate::fault::{Checked, Fault, unsupported};
use crate::names::Scope;
use crate::typer::{Env, Typer};
use crate::{Local, Signature, Tree, TreeKind, Ty};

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
        if self.symbols.is_scala_3(scope)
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

    /// `new C(..)`, if that is a case class.
    pub(super) fn new_instance(
        &mut self,
        template: &'a Template,
        expected: Option<&Ty>,
        span: Span,
        env: Env,
    ) -> Option<Checked<Tree>> {
        let ([written], false) = (template.parents.as_slice(), template.has_body) else { return None };
        let (TypeKind::Named(_, types), [_]) = (&written.ty.kind, written.arguments.as_slice()) else {
            return None;
        };

        let class = self.class_named_by(&written.ty, env.scope).ok()?;
        let info = &self.symbols[class];
        let is_plain = info.kind == ClassKind::Case
            && info.unsupported.is_none()
            && !info.is_enum
            && info.collection.is_none();
        let mut application =
            Application { types, ..Application::new(&written.arguments, expected, span, env) };
        is_plain.then(|| self.construct(class, &mut application))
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
