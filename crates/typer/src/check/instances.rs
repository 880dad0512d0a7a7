//! Instances of a trait that its adapter stands for: anonymous classes, lambdas, and heirs that copy the trait.

use margay_ir::{ClassId, Span};
use margay_parser::ast::{Constructor, Def, Ident, Item, Node, Template, Term, TermKind};

use super::applications::Application;
use crate::declare::{Mixin, abstract_defs, member_names};
use crate::fault::{Checked, Fault, instead, outside_subset, unsupported};
use crate::names::{Entry, Names, Scope};
use crate::typer::{Env, Typer};
use crate::{Binding, ModuleId, Statement, Tree, TreeKind, Ty, TypeBinding, syntax};

const HEIR: &str = "<heir>";

/// A lambda that passes its parameters to `callee`, which implements the abstract method `def`.
fn forwarding(def: &Def, callee: Term, span: Span) -> Term {
    let names: Vec<String> = (0..def.param_lists.iter().map(|list| list.params.len()).sum())
        .map(|index: usize| format!("x{}", index + 1))
        .collect();
    let args: Vec<Term> = names.iter().map(|name| syntax::name(name, Span::default())).collect();

    let body = if args.is_empty() { callee } else { syntax::apply(callee, args, span) };
    let params = names.iter().map(|name| syntax::param(syntax::ident(name, Span::default()), None));
    Term { kind: TermKind::Lambda(params.collect(), body.into()), span: Span::default() }
}

impl<'a> Typer<'a> {
    /// The adapter of a trait with one abstract method, and the type of that method.
    pub(super) fn single_method(&self, class: ClassId, args: &[Ty]) -> Option<(ClassId, Ty)> {
        let adapter =
            self.symbols[class].adapter.filter(|&adapter| self.symbols[adapter].unsupported.is_none())?;
        let [only] =
            <[Ty; 1]>::try_from(self.symbols.field_types(adapter, &Ty::Class(adapter, args.into()))).ok()?;
        Some((adapter, only))
    }

    pub(super) fn instance_of_adapter(
        &mut self,
        adapter: ClassId,
        methods: Vec<Tree>,
        ty: Ty,
        span: Span,
        env: Env,
    ) -> Tree {
        let formals = self.symbols.field_types(adapter, &self.vars.head(&ty));
        let fields = methods
            .into_iter()
            .zip(formals)
            .map(|(method, formal)| self.adapt(method, &formal, env.doubting(true)))
            .collect();
        self.note_use(&ty);
        Tree::new(TreeKind::New(adapter, fields), ty, span)
    }

    /// The instance of type `ty` whose abstract methods are what `callee` makes of their names.
    fn adapted(&mut self, ty: &Ty, callee: impl Fn(&Ident) -> Term, span: Span, env: Env) -> Checked<Tree> {
        let class = self.vars.head(ty).class().ok_or(Fault::Reported)?;
        let Some(adapter) = self.symbols[class].adapter else {
            return instead(
                span,
                "this kind of instance of a trait",
                "give the trait only plain methods and no parent, or use a case class",
            );
        };
        self.require_supported(adapter, span)?;

        let formals = self.symbols.field_types(adapter, &self.vars.head(ty));
        let lambdas = abstract_defs(self.class_text(class).template)
            .map(|def| forwarding(def, callee(&def.name), span));
        let methods = lambdas
            .zip(formals)
            .map(|(lambda, formal)| self.check(self.kept(lambda), &formal, env.doubting(true)))
            .collect();
        Ok(self.instance_of_adapter(adapter, methods, ty.clone(), span, env))
    }

    /// How a value of type `own` copies the class of `wanted`, if it does.
    pub(super) fn mixin_for(&self, own: &Ty, wanted: &Ty) -> Option<Mixin<'a>> {
        let (own, wanted) = (own.class()?, wanted.class()?);
        let is_it = |mixin: &&Mixin| mixin.parent == wanted && self.symbols.is_subclass(own, mixin.heir);
        self.declarations.mixins.iter().find(is_it).copied()
    }

    /// The `heir` as an instance of the trait. There is no tree for a plain object.
    pub(super) fn adapted_heir(
        &mut self,
        heir: Option<Tree>,
        mixin: Mixin<'a>,
        span: Span,
        env: Env,
    ) -> Checked<Tree> {
        let mut ty = self.resolve_type(&mixin.written.ty, mixin.scope)?;
        if mixin.replaces_bodies
            && syntax::defs(&self.class_text(mixin.parent).template.body).any(|def| def.body.is_some())
        {
            return unsupported(span, "using a class as a further parent whose methods it may override");
        }

        let (binding, statements) = match (heir, mixin.module) {
            (Some(heir), _) => {
                ty = ty.with(&self.symbols[mixin.heir].type_params, &self.parts_of(&heir.ty));
                let local = self.local("", heir.ty.clone());
                (Binding::Local(local.clone()), vec![Statement::Val(local, heir)])
            }
            (None, module) => (Binding::Module(module.ok_or(Fault::Reported)?), Vec::new()),
        };
        let terms = [(HEIR.into(), Entry::public(binding))].into_iter().collect();
        let env = env.within(self.symbols.push(Scope::Names(Names { terms, ..Names::default() }), env.scope));

        let nowhere = Span::default();
        let instance = self.adapted(
            &ty,
            |name| syntax::select(syntax::name(HEIR, nowhere), &name.name, nowhere),
            span,
            env,
        )?;
        // The compiler may know it as the heir.
        Ok(Tree::block(statements, Tree { ty: ty.uncertain(), ..instance }, span))
    }

    /// A plain object, as an instance of the parent that is expected, or of its only one.
    pub(super) fn object_as_value(
        &mut self,
        module: ModuleId,
        name: &Ident,
        application: &Application<'a>,
    ) -> Checked<Tree> {
        let expected = application
            .expected
            .as_ref()
            .and_then(|expected| self.vars.expected_head(expected))
            .and_then(|ty| ty.class());
        let mixins: Vec<Mixin<'a>> =
            self.declarations.mixins.iter().filter(|mixin| mixin.module == Some(module)).copied().collect();

        match mixins.iter().find(|mixin| Some(mixin.parent) == expected || mixins.len() == 1) {
            Some(&mixin) => self.adapted_heir(None, mixin, name.span, application.env),
            None => unsupported(name.span, &format!("the object `{}` as a value", name.name)),
        }
    }

    /// `new Parent { .. }`. Its members are the definitions of a block.
    pub(super) fn anonymous_instance(
        &mut self,
        template: &'a Template,
        parent: &'a Constructor,
        expected: Option<&Ty>,
        span: Span,
        env: Env,
    ) -> Checked<Tree> {
        let class = self.class_named_by(&parent.ty, env.scope)?;
        let own = self.class_text(class).template;
        let ty = match expected.and_then(|expected| self.vars.expected_head(expected)) {
            Some(wanted)
                if wanted.class() == Some(class) && syntax::type_arguments(&parent.ty).is_empty() =>
            {
                self.vars.fixed(&wanted)
            }
            _ => self.resolve_type(&parent.ty, env.scope)?,
        };

        let names_itself = syntax::has_term(Node::Template(template), |term| {
            matches!(term.kind, TermKind::This(_) | TermKind::Super(..) | TermKind::Return(_))
        });
        let has_body = |name: &Ident| {
            syntax::defs(&own.body).any(|def| def.name.name == name.name && def.body.is_some())
        };
        let is_value =
            |item: &Item| matches!(item, Item::Def(def) if def.kind != margay_parser::ast::DefKind::Var);
        if names_itself
            || template.self_type.is_some()
            || !template.body.iter().all(is_value)
            || member_names(template).any(|name| has_body(&name))
        {
            return unsupported(
                span,
                "an anonymous class that names `this`, has state, or overrides a method with a body",
            );
        }

        // What it inherits hides outer names. Its methods have the result types of those that they implement.
        let mut names = Names::default();
        let inherited =
            member_names(own).map(|name| name.name).chain(["toString", "equals", "hashCode"].map(Into::into));
        inherited.for_each(|name| {
            names.refuse_term(&name, outside_subset(span, "using an inherited member in an anonymous class"))
        });

        let fields =
            self.symbols[class].adapter.map_or(Vec::new(), |adapter| self.symbols.field_types(adapter, &ty));
        let mut items = template.body.clone();
        for (def, field) in abstract_defs(own).zip(fields) {
            let result = format!("<{}>", def.name.name);
            names.types.insert(
                result.as_str().into(),
                Entry::public(TypeBinding::Plain(field.parts().last().cloned().unwrap_or(Ty::Unknown))),
            );
            for item in &mut items {
                if let Item::Def(own) = item
                    && own.name.name == def.name.name
                {
                    own.result.get_or_insert(syntax::named_type(&result, Vec::new(), own.name.span));
                }
            }
        }

        let env = env.within(self.symbols.push(Scope::Names(names), env.scope));
        let items = self.arenas.items.alloc(items);
        let instance = |typer: &mut Self, env: Env| {
            let outcome = typer.adapted(&ty, |name| syntax::name(&name.name, Span::default()), span, env);
            typer.recover(outcome, span, env)
        };
        Ok(self.block_ending_with(items, span, env, instance))
    }
}
