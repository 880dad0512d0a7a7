//! The arguments for implicit parameters.
//!
//! The compilers rank several candidates in different ways. So one is chosen only if it is alone: among those in
//! scope, or else among those in the companions of the type.

use margay_ir::{ClassId, FunId, Span};
use margay_parser::ast::{Modifier, TemplateKind};

use super::applications::Application;
use super::calls::Callee;
use crate::fault::{Checked, Fault, instead, unsupported};
use crate::names::{Imported, Scope};
use crate::typer::{Env, Typer};
use crate::{Binding, Local, ModuleId, Tree, TreeKind, Ty, syntax};

/// Of implicit arguments inside each other. A search that goes deeper is most likely in a circle.
const DEEPEST_SEARCH: usize = 8;

#[derive(Clone, Copy, PartialEq)]
enum Candidate {
    Function(FunId),
    Object(ModuleId),
}

fn several<T>(span: Span) -> Checked<T> {
    instead(span, "an implicit argument with several candidates", "pass it explicitly")
}

impl<'a> Typer<'a> {
    pub(super) fn implicit_value(&mut self, ty: &Ty, span: Span, env: Env) -> Checked<Tree> {
        if self.vars.is_unknown(ty) {
            return Err(Fault::Reported);
        }
        if self.open_searches >= DEEPEST_SEARCH {
            return unsupported(span, "so many implicit arguments inside each other");
        }

        self.open_searches += 1;
        let outcome = self.search(ty, span, env);
        self.open_searches -= 1;
        outcome
    }

    fn search(&mut self, ty: &Ty, span: Span, env: Env) -> Checked<Tree> {
        let wanted = self.vars.head(ty);
        let is_class =
            |path: &str| wanted.class().is_some() && wanted.class() == self.symbols.standard_class(path);
        let (is_shown, is_comparison, is_ordering) = (
            is_class("scala.members.Shown"),
            is_class("scala.members.Comparison"),
            is_class("scala.Ordering"),
        );
        if is_shown {
            return self.shown(&wanted, span, env);
        }

        let mut locals = self.implicit_parameters(env.scope);
        let may_serve_as_function = matches!(wanted, Ty::Function(..))
            && locals.iter().any(|local| local.ty.class().is_some() && self.as_function(&local.ty).is_some());
        let may_be_another =
            !self.vars.is_certain(ty) && (locals.len() > 1 || !self.declarations.implicits.is_empty());
        locals.retain(|local| self.could_conform(&local.ty, ty));

        let near = self.candidates_in_scope(ty, span, env)?;
        let is_visible = |local: &Local| {
            local.name.is_empty()
                || matches!(self.symbols.term(env.scope, &local.name), Some(Binding::Local(meant)) if meant.id == local.id)
        };
        // Scala 3 prefers what is defined further in. Scala 2 prefers the most specific, wherever it is.
        let has_rival = may_serve_as_function
            || may_be_another
            || (!near.is_empty() && !self.symbols.is_scala_3(env.scope))
            || self.has_local_import(&near, env);
        match locals.as_slice() {
            [only] if !has_rival && is_visible(only) => return Ok(self.adapt(only.at(span), ty, env)),
            [] if !may_be_another => {}
            _ => return several(span),
        }
        if is_comparison {
            return self.comparison(&wanted, span, env);
        }

        let beside = self.candidates_beside(ty)?;
        let chosen = match (near.as_slice(), beside.as_slice()) {
            (&[only], others)
                if others.iter().all(|&other| other == only) || self.is_surely_in_scope(only, env) =>
            {
                only
            }
            ([], &[only])
                if !self.declarations.imports_unseen_givens && !self.imports_other_orderings(env) =>
            {
                only
            }
            ([], []) if is_ordering => return self.ordering_of_ordered(&wanted, span, env),
            ([], []) => {
                return unsupported(
                    span,
                    &format!("an implicit `{}` that Margay does not find", self.show(ty)),
                );
            }
            _ => return several(span),
        };
        if self.is_uncertain_class(ty) {
            return several(span);
        }

        let mut application = Application::new([], Some(ty), span, env.doubting(true));
        let value = match chosen {
            Candidate::Function(function)
                if self.symbols.enclosing(env.function).any(|id| id == function) =>
            {
                return several(span);
            }
            Candidate::Function(function) => {
                self.call_function(Callee { function, receiver: None, is_super: false }, &mut application)?
            }
            Candidate::Object(module) => {
                self.object_as_value(module, &syntax::ident("", span), &application)?
            }
        };
        Ok(Tree { span: Span::default(), ..self.adapt(value, ty, env.doubting(true)) })
    }

    fn is_uncertain_class(&self, ty: &Ty) -> bool {
        let is_users = |part: &Ty| part.class().is_some_and(|class| !self.symbols[class].is_bundled);
        !self.vars.is_certain(ty) && self.vars.has_part(ty, &is_users)
    }

    /// Whether an import inside the function may bring one of `candidates`, which then competes with a parameter.
    fn has_local_import(&self, candidates: &[Candidate], env: Env) -> bool {
        let mut inside = self
            .symbols
            .chain(env.scope)
            .take_while(|scope| !matches!(scope, Scope::Module(_) | Scope::Class(_)));
        !candidates.is_empty() && inside.any(|scope| matches!(scope, Scope::Import { .. }))
    }

    /// As `import Ordering.Double.IeeeOrdering` does.
    fn imports_other_orderings(&self, env: Env) -> bool {
        self.symbols.chain(env.scope).any(|scope| match scope {
            Scope::Import { from: Imported::Unseen(unseen), .. } => unseen.source.contains("Ordering.Double"),
            _ => false,
        })
    }

    fn candidates_in_scope(&mut self, ty: &Ty, span: Span, env: Env) -> Checked<Vec<Candidate>> {
        let wanted = self.vars.head(ty);
        let near: Vec<_> = self
            .implicits_near(env.scope)
            .filter(|implicit| self.may_give(implicit, &wanted))
            .copied()
            .collect();
        self.fitting(near, ty).map_or_else(|| several(span), Ok)
    }

    /// Those in the companions of the classes in `ty`, and in the objects around those classes.
    fn candidates_beside(&mut self, ty: &Ty) -> Checked<Vec<Candidate>> {
        let mut classes = Vec::new();
        self.add_classes(&self.vars.guess(ty), &mut classes);
        let around = |&class: &ClassId| {
            [
                Some(self.symbols[class].companion),
                Some(self.symbols[class].module).filter(|&module| self.symbols.is_object(module)),
            ]
        };
        let modules: Vec<ModuleId> = classes.iter().flat_map(around).flatten().collect();

        let wanted = self.vars.head(ty);
        let is_beside = |implicit: &&super::Implicit<'a>| {
            implicit.owner.class.is_none()
                && modules.contains(&implicit.owner.module)
                && self.may_give(implicit, &wanted)
        };
        let users = self.declarations.implicits.iter().filter(is_beside).copied().collect();
        let mut found = self.fitting(users, ty).map_or_else(|| several(Span::default()), Ok)?;

        let is_standard =
            |&id: &FunId| self.symbols[id].flags.bundled && modules.contains(&self.symbols[id].owner.module);
        for id in
            self.declarations.implicit_functions.values().copied().filter(is_standard).collect::<Vec<_>>()
        {
            found.extend((self.gives(id, ty) == Some(true)).then_some(Candidate::Function(id)));
        }
        Ok(found)
    }

    fn add_classes(&self, ty: &Ty, classes: &mut Vec<ClassId>) {
        let ty = self.vars.head(ty);
        for class in ty.class().into_iter().flat_map(|class| self.symbols.ancestors(class)) {
            classes.push(class);
            classes.extend(
                self.declarations.mixins.iter().filter(|mixin| mixin.heir == class).map(|mixin| mixin.parent),
            );
        }
        ty.parts().for_each(|part| self.add_classes(part, classes));
    }

    /// Those of `implicits` that have the type `ty`; `None` if that cannot be told of one.
    fn fitting(&mut self, implicits: Vec<super::Implicit<'a>>, ty: &Ty) -> Option<Vec<Candidate>> {
        let mut found = Vec::new();
        for implicit in implicits {
            let function = self.declarations.implicit_functions.get(&implicit.span).copied();
            match (function, implicit.template) {
                (Some(id), _) if !self.gives(id, ty)? => {}
                (Some(id), _) => found.push(self.symbols[id].module().map(|_| Candidate::Function(id))?),
                (None, Some(template)) if template.kind == TemplateKind::Object => {
                    let is_its = |mixin: &&crate::declare::Mixin<'a>| {
                        std::ptr::eq(self.class_text(mixin.heir).template, template)
                    };
                    let mixins: Vec<_> = self.declarations.mixins.iter().filter(is_its).copied().collect();
                    let [only] = mixins[..] else { return None };

                    let own = self.resolve_type(&only.written.ty, only.scope).ok()?;
                    found.extend(self.could_conform(&own, ty).then_some(Candidate::Object(only.module?)));
                }
                _ => return None,
            }
        }
        Some(found)
    }

    fn gives(&mut self, id: FunId, ty: &Ty) -> Option<bool> {
        self.declare_signature(id);
        (self.text(id).is_callable && self.text(id).has_result).then_some(())?;

        let signature = self.symbols[id].signature.clone();
        let types: Vec<Ty> = signature.type_params.iter().map(|_| self.vars.fresh()).collect();
        let result = signature.result.with(&signature.type_params, &types);

        // The instance may also be of a class that copies the wanted one, or be contravariant.
        let fits = self.could_conform(&result, ty);
        let is_contravariant = |class: ClassId| {
            self.class_text(class)
                .type_params
                .iter()
                .any(|param| param.variance == margay_parser::ast::Variance::Contravariant)
        };
        let may_fit = self.mixin_for(&result, &self.vars.head(ty)).is_some()
            || (result.class() == self.vars.head(ty).class() && result.class().is_some_and(is_contravariant));
        (fits || !may_fit).then_some(fits)
    }

    /// Whether it is a member of an object around `env`, or is imported there, and no other definition hides it.
    fn is_surely_in_scope(&self, candidate: Candidate, env: Env) -> bool {
        let (name, home, is_given) = match candidate {
            Candidate::Function(id) => (
                &self.symbols[id].name,
                Some(self.symbols[id].owner.module),
                self.text(id).def().is_some_and(|def| def.modifiers.has(Modifier::Given)),
            ),
            Candidate::Object(module) => {
                (self.symbols.module_name(module), self.symbols.module_parent(module), false)
            }
        };
        let is_meant = match (self.symbols.term(env.scope, name), candidate) {
            (Some(Binding::Functions(all)), Candidate::Function(id)) => all.contains(&id),
            (Some(Binding::Module(own)), Candidate::Object(module)) => own == module,
            _ => false,
        };

        let is_brought = self.symbols.chain(env.scope).any(|scope| match scope {
            Scope::Module(module) => Some(*module) == home,
            Scope::Import { from: Imported::Module(module), names, wildcard, givens }
                if Some(*module) == home =>
            {
                names.iter().any(|(own, alias)| own == name && alias == name)
                    || if is_given { *givens } else { *wildcard }
            }
            _ => false,
        });
        is_meant && is_brought
    }

    /// An instance of the standard class of `wanted`, whose one field is `field`.
    fn holding(&mut self, wanted: &Ty, field: Tree) -> Checked<Tree> {
        self.note_use(wanted);
        Ok(Tree::new(
            TreeKind::New(wanted.class().ok_or(Fault::Reported)?, vec![field]),
            wanted.clone(),
            Span::default(),
        ))
    }

    fn subject(&mut self, wanted: &Ty) -> Checked<Ty> {
        let subject = self.parts_of(wanted).pop().ok_or(Fault::Reported)?;
        Ok(self.vars.fixed(&subject))
    }

    fn shown(&mut self, wanted: &Ty, span: Span, env: Env) -> Checked<Tree> {
        if let Some(given) = self
            .implicit_parameters(env.scope)
            .into_iter()
            .find(|local| self.could_conform(&local.ty, wanted))
        {
            return Ok(self.adapt(given.at(span), wanted, env));
        }

        let subject = self.subject(wanted)?;
        let param = self.local("x", subject);
        let text = self.text_of(param.at(span), env)?;
        self.holding(wanted, Tree::lambda(vec![param], text, Span::default()))
    }

    fn comparison(&mut self, wanted: &Ty, span: Span, env: Env) -> Checked<Tree> {
        let class = self.symbols.standard_class("scala.Ordering").ok_or(Fault::Reported)?;
        let ordering =
            self.ordering_of_ordered(&Ty::Class(class, self.parts_of(wanted).into()), span, env)?;
        self.holding(wanted, ordering)
    }

    /// The `Ordering` of a class that extends `Ordered`, or of a type parameter that is bounded by it.
    fn ordering_of_ordered(&mut self, wanted: &Ty, span: Span, env: Env) -> Checked<Tree> {
        let subject = self.subject(wanted)?;
        if let Some(ordering) = self.ordering_of_bound(&subject, span, env) {
            return ordering;
        }

        let ordered = self.symbols.standard_class("scala.Ordered");
        let is_ordered = |class: ClassId| {
            self.declarations.mixins.iter().any(|mixin| mixin.heir == class && Some(mixin.parent) == ordered)
        };
        let class = wanted.class().filter(|_| {
            self.vars.head(&subject).class().is_some_and(|own| self.symbols.ancestors(own).any(is_ordered))
        });
        let Some((adapter, _)) =
            class.and_then(|class| self.single_method(class, std::slice::from_ref(&subject)))
        else {
            return unsupported(
                span,
                &format!("an implicit `{}` that Margay does not find", self.show(wanted)),
            );
        };

        let [first, second] = ["x", "y"].map(|name| self.local(name, subject.clone()));
        let compared =
            self.call_standard_member(first.at(span), "compare", vec![second.at(span)], env.doubting(true))?;
        let lambda = Tree::lambda(vec![first, second], compared, Span::default());
        Ok(self.instance_of_adapter(adapter, vec![lambda], wanted.clone(), Span::default(), env))
    }

    pub(super) fn ordering_of_bound(&mut self, subject: &Ty, span: Span, env: Env) -> Option<Checked<Tree>> {
        let wanted =
            Ty::Class(self.symbols.standard_class("scala.members.Comparison")?, [subject.clone()].into());
        let given = self
            .implicit_parameters(env.scope)
            .into_iter()
            .find(|local| self.could_conform(&local.ty, &wanted))?;
        Some(self.call_standard_member(given.at(span), "ordering", Vec::new(), env))
    }
}
