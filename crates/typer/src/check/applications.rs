//! Names, selections and applications: `f`, `a.f`, `f[T](x)(y)`.

use std::collections::VecDeque;

use margay_ir::{ClassId, ClassKind, Span};
use margay_parser::ast::{ArgumentStyle, Arguments, Ident, TemplateKind, Term, TermKind, TypeTree};

use super::arguments::Argument;
use crate::declare::unmodelled;
use crate::fault::{Checked, Fault, blame, count, mismatch, unsupported};
use crate::names::Scope;
use crate::typer::{Env, Typer};
use crate::{Binding, Member, ModuleId, Tree, TreeKind, Ty};

/// What follows a name. Each part is taken by whatever the name turns out to mean.
pub(super) struct Application<'a> {
    pub types: &'a [TypeTree],
    pub lists: VecDeque<(Vec<Argument<'a>>, ArgumentStyle)>,
    /// The expected type of the whole application.
    pub expected: Option<Ty>,
    /// Whether it is written as `f _`, and no method has yet become a function for that.
    pub wants_method_value: bool,
    pub span: Span,
    pub env: Env,
}

impl<'a> Application<'a> {
    pub fn new(
        lists: impl IntoIterator<Item = &'a Arguments>,
        expected: Option<&Ty>,
        span: Span,
        env: Env,
    ) -> Self {
        let lists = lists
            .into_iter()
            .map(|list| (list.terms.iter().map(Argument::new).collect(), list.style))
            .collect();
        Self { types: &[], lists, expected: expected.cloned(), wants_method_value: false, span, env }
    }

    pub fn arguments(&mut self) -> Checked<Vec<Argument<'a>>> {
        match self.lists.pop_front() {
            Some((args, _)) => Ok(args),
            None => unsupported(self.span, "this method as a function, without `(_)`,"),
        }
    }

    /// The next list, for a built-in function, which has no names for its parameters.
    pub fn terms(&mut self) -> Checked<Vec<&'a Term>> {
        let args = self.arguments()?;
        match args.iter().find_map(|arg| arg.name) {
            Some(name) => unsupported(name.span, "a named argument here"),
            None => Ok(args.into_iter().map(|arg| arg.term).collect()),
        }
    }

    /// The expected type of what has been taken so far, if nothing else follows.
    pub fn expected_result(&self) -> Option<Ty> {
        self.expected.clone().filter(|_| self.lists.is_empty())
    }
}

impl<'a> Typer<'a> {
    pub(super) fn application(&mut self, term: &'a Term, expected: Option<&Ty>, env: Env) -> Tree {
        let (mut head, mut lists) = (term, Vec::new());
        let wants_method_value = matches!(head.kind, TermKind::MethodValue(_));
        if let TermKind::MethodValue(method) = &head.kind {
            head = method;
        }
        while let TermKind::Apply(callee, args) = &head.kind {
            lists.push(args);
            head = callee;
        }

        let mut application = Application {
            wants_method_value,
            ..Application::new(lists.iter().rev().copied(), expected, term.span, env)
        };
        if let TermKind::TypeApply(callee, types) = &head.kind {
            (application.types, head) = (types, callee);
        }

        self.apply(head, &mut application).unwrap_or_else(|fault| {
            self.record(fault, application.env);
            self.survey_each(lists.into_iter().rev().flat_map(|list| &list.terms), env);
            Tree::unknown(term.span)
        })
    }

    fn apply(&mut self, head: &'a Term, application: &mut Application<'a>) -> Checked<Tree> {
        let (span, env) = (application.span, application.env);

        let mut value = match &head.kind {
            TermKind::Name(name) if let Some(receiver) = self.unwritten_receiver(name, env) => {
                self.sibling_extension(receiver.at(name.span), name, application)?
            }
            TermKind::Name(name) => match self.class_to_create(name, application) {
                Some(class) => self.create(class, application)?,
                None => {
                    self.use_binding(self.term_at(std::slice::from_ref(name), env.scope)?, name, application)?
                }
            },
            TermKind::This(qualifier) => {
                let name = Ident { name: "this".into(), span: head.span };
                self.use_binding(self.this(qualifier.as_ref(), head.span, env)?, &name, application)?
            }
            TermKind::Select(place, name)
                if let Some(assigned) = self.operator_assignment(place, name, application) =>
            {
                assigned?
            }
            TermKind::Select(receiver, name) => self.select(receiver, name, application)?,
            _ => self.infer(head, None, env),
        };
        while !application.lists.is_empty() {
            value = self.member(value, &Ident { name: "apply".into(), span }, application)?;
        }

        if value.ty == Ty::Unknown {
            Ok(value)
        } else if application.wants_method_value {
            unsupported(span, "`_` after what is not a method with parameters")
        } else if !application.types.is_empty() {
            mismatch(span, "this takes no type arguments")
        } else {
            Ok(value)
        }
    }

    /// What `this` or `qualifier.this` is.
    fn this(&self, qualifier: Option<&Ident>, span: Span, env: Env) -> Checked<Binding> {
        let is_meant = |name: &margay_ir::Name| qualifier.is_none_or(|qualifier| qualifier.name == *name);
        let found = self.symbols.chain(env.scope).find_map(|scope| match scope {
            Scope::Class(class) if is_meant(&self.symbols[*class].name) => Some(Binding::This(*class)),
            Scope::Module(module) if is_meant(self.symbols.module_name(*module)) => {
                Some(Binding::Module(*module))
            }
            _ => None,
        });
        found.map_or_else(|| unsupported(span, "this use of `this`"), Ok)
    }

    /// The instance that a method of `class` runs on.
    fn instance(&self, class: ClassId, span: Span) -> Checked<Tree> {
        self.require_supported(class, span)?;
        self.symbols[class].this.as_ref().map(|this| this.at(span)).ok_or(Fault::Reported)
    }

    /// What `term` names, if it is a path through objects and packages.
    fn static_binding(&self, term: &Term, env: Env) -> Option<Binding> {
        match &term.kind {
            TermKind::This(qualifier) => self.this(qualifier.as_ref(), term.span, env).ok(),
            TermKind::Name(name) => self.term_at(std::slice::from_ref(name), env.scope).ok(),
            TermKind::Select(prefix, name) => match self.static_binding(prefix, env)? {
                Binding::Module(module) => self.module_member(module, name, env.scope).ok(),
                Binding::Unmodelled(path) if crate::names::Listing::of(&path).is_some() => {
                    Some(Binding::Unmodelled(format!("{path}.{}", name.name).into()))
                }
                _ => None,
            },
            _ => None,
        }
    }

    fn select(
        &mut self,
        receiver: &'a Term,
        name: &Ident,
        application: &mut Application<'a>,
    ) -> Checked<Tree> {
        let env = application.env;
        if let TermKind::Super(None, None) = receiver.kind {
            return self.super_member(name, application);
        }

        match self.static_binding(receiver, env) {
            Some(Binding::Module(module)) if !self.is_case_object(module) => {
                return self.use_binding(self.module_member(module, name, env.scope)?, name, application);
            }
            Some(Binding::This(class)) if self.symbols[class].unsupported.is_some() => {
                return self.use_binding(Binding::Member(class), name, application);
            }
            Some(Binding::Unmodelled(path)) if !path.contains('#') => {
                return unmodelled(&format!("{path}.{}", name.name), application.span);
            }
            Some(Binding::Builtin(builtin))
                if let Some(value) = self.builtin_member(builtin, name, application) =>
            {
                return value;
            }
            _ => {}
        }
        if let Some(proof) = self.equations(receiver, name, application) {
            return proof;
        }

        let expected = self.expected_of_receiver(receiver, name, application);
        let receiver = self.infer(receiver, expected.as_ref(), env);
        self.member(receiver, name, application)
    }

    fn is_case_object(&self, module: ModuleId) -> bool {
        self.symbols.module_class(module).is_some_and(|class| self.symbols[class].kind == ClassKind::Object)
    }

    pub(super) fn use_binding(
        &mut self,
        binding: Binding,
        name: &Ident,
        application: &mut Application<'a>,
    ) -> Checked<Tree> {
        match binding {
            Binding::Local(local) => Ok(local.at(name.span)),
            Binding::ByName(local) => {
                let result = local.ty.parts().last().cloned().unwrap_or(Ty::Unknown);
                Ok(Tree::new(TreeKind::ByName(local), result, name.span))
            }
            Binding::This(class) => self.instance(class, name.span),
            Binding::Functions(overloads)
                if let Some(spread) = self.spread_into_collection(&overloads, application) =>
            {
                spread
            }
            Binding::Functions(overloads) => self.call_overloaded(&overloads, None, application),
            Binding::Member(class) if let Some(overloads) = self.methods_without_instance(class, name) => {
                self.call_overloaded(&overloads, None, application)
            }
            Binding::Member(class) => self.member(self.instance(class, name.span)?, name, application),
            Binding::ObjectMember(object, own) => {
                let receiver =
                    self.construct(object, &mut Application::new([], None, name.span, application.env))?;
                self.member(receiver, &Ident { name: own, span: name.span }, application)
            }
            Binding::Builtin(builtin) => self.builtin(builtin, application),
            Binding::Unmodelled(path) => unmodelled(&path, name.span),
            Binding::Unsupported(cause) => blame(&cause, name.span),
            Binding::Module(module) => self.apply_module(module, name, application),
        }
    }

    /// Those methods of an unsupported class that need no instance, and that no subclass can replace.
    fn methods_without_instance(&self, class: ClassId, name: &Ident) -> Option<Vec<margay_ir::FunId>> {
        let Some(Member::Methods(methods)) = self.symbols.member(class, &name.name) else { return None };
        let is_class_final =
            self.class_text(class).template.modifiers.has(margay_parser::ast::Modifier::Final);
        let is_usable = |&id: &margay_ir::FunId| {
            !self.symbols[id].flags.method && (self.symbols[id].is_final || is_class_final)
        };
        (self.symbols[class].unsupported.is_some() && methods.iter().all(is_usable)).then(|| methods.to_vec())
    }

    pub(super) fn apply_module(
        &mut self,
        module: ModuleId,
        name: &Ident,
        application: &mut Application<'a>,
    ) -> Checked<Tree> {
        let own_apply = self.symbols.module(module).names.terms.contains_key("apply");

        match self.symbols.module_class(module) {
            Some(class) if own_apply => self.apply_or_construct(module, class, name, application),
            Some(class) => self.construct(class, application),
            None if application.lists.is_empty() && application.types.is_empty() => {
                self.object_as_value(module, name, application)
            }
            None if self.symbols.term_in(module, "apply").is_none() => {
                unsupported(name.span, &format!("applying `{}`, which has no `apply`,", name.name))
            }
            None => {
                let apply = Ident { name: "apply".into(), span: name.span };
                self.use_binding(
                    self.module_member(module, &apply, application.env.scope)?,
                    &apply,
                    application,
                )
            }
        }
    }

    fn super_member(&mut self, name: &Ident, application: &mut Application<'a>) -> Checked<Tree> {
        let class = self.symbols.class_around(application.env.scope);
        let inherited = class
            .and_then(|class| self.symbols[class].parent)
            .filter(|&parent| !self.is_overloaded_across_classes(parent, &name.name));

        // In a trait, it means whatever is mixed in before.
        let is_mixed_in = |class: ClassId| {
            self.class_text(class).template.kind == TemplateKind::Trait
                && !self.symbols[class].openings.is_empty()
        };
        if class.is_some_and(is_mixed_in) {
            return unsupported(name.span, "`super` in a trait that is not sealed");
        }

        match (class, inherited.and_then(|parent| self.symbols.member(parent, &name.name))) {
            (Some(class), Some(Member::Methods(&[method]))) => {
                let this = self.instance(class, Span::default())?;
                self.call_function(
                    super::calls::Callee { function: method, receiver: Some(this), is_super: true },
                    application,
                )
            }
            _ => unsupported(name.span, "this use of `super`"),
        }
    }

    /// The written type arguments, or open ones if there are none.
    pub(super) fn type_arguments(
        &mut self,
        wanted: usize,
        application: &mut Application<'a>,
    ) -> Checked<Vec<Ty>> {
        match std::mem::take(&mut application.types) {
            [] => Ok((0..wanted).map(|_| self.vars.fresh()).collect()),
            written if written.len() == wanted => self.resolve_types(written, application.env.scope),
            // They may be meant for an `apply` of the result.
            _ if wanted == 0 && !application.lists.is_empty() => {
                unsupported(application.span, "a type argument here")
            }
            written => mismatch(
                application.span,
                format!("expected {}, found {}", count(wanted, "type argument"), written.len()),
            ),
        }
    }
}
