//! The constructor parameters of abstract classes and enums.
//!
//! Each is an abstract method. A subclass overrides it with the argument that it passes.

use margay_ir::{ClassId, ClassKind, Span};
use margay_parser::ast::{DefKind, Modifier, Node, Param, Term, TermKind};

use super::{ClassText, member_names};
use crate::fault::{Checked, unsupported};
use crate::names::{Entry, Names, Scope};
use crate::typer::Typer;
use crate::{Access, Binding, Owner, syntax};

impl<'a> Typer<'a> {
    fn constructor_params(&self, class: ClassId) -> &'a [Param] {
        self.class_text(class).template.param_lists.first().map_or(&[], |list| &list.params)
    }

    pub(super) fn declare_abstract_params(&mut self, class: ClassId) -> Checked<()> {
        if self.symbols[class].kind == ClassKind::Abstract {
            let ClassText { owner, scope, .. } = self.class_text(class);
            for param in self.constructor_params(class) {
                let name = syntax::ident(&param.name.name, Span::default());
                let def =
                    self.arenas.defs.alloc(syntax::definition(DefKind::Def, name, param.ty.clone(), None));
                self.declare_member(def, None, Owner { class: Some(class), ..owner }, scope);
            }
        }
        Ok(())
    }

    pub(super) fn pass_arguments_to_parent(&mut self, class: ClassId) -> Checked<()> {
        let Some(parent) =
            self.symbols[class].parent.filter(|&parent| self.symbols[parent].kind == ClassKind::Abstract)
        else {
            return Ok(());
        };
        let ClassText { template, .. } = self.class_text(class);
        let (params, span) = (self.constructor_params(parent), template.name.span);

        let lists: Vec<_> =
            self.real_parents(class).into_iter().flat_map(|written| &written.arguments).collect();
        let args: &'a [Term] = lists.first().map_or(&[], |list| &list.terms);
        let is_named_otherwise = |(arg, param): (&Term, &Param)| matches!(&arg.kind, TermKind::Named(name, _) if name.name != param.name.name);
        if lists.len() > 1 || args.len() != params.len() || args.iter().zip(params).any(is_named_otherwise) {
            return unsupported(span, "a default argument to a superclass, or one out of order,");
        }

        let mut passed_on = Vec::new();
        for (param, arg) in params.iter().zip(args) {
            let arg = if let TermKind::Named(_, value) = &arg.kind { value } else { arg };
            let own = self
                .constructor_params(class)
                .iter()
                .position(|own| own.name.name == param.name.name && !own.modifiers.has(Modifier::Var));
            match own.filter(|_| arg.is_name(&param.name.name)) {
                Some(position) => {
                    passed_on.push(&param.name.name);
                    // That field is what the parent's method gives.
                    self.symbols[class]
                        .fields
                        .get_mut(position)
                        .into_iter()
                        .for_each(|field| field.access = Access::default());
                }
                None => self.declare_argument(class, param, arg),
            }
        }

        // Any other member of such a name would override what the parent was given.
        let inherited: Vec<&Param> =
            self.symbols.ancestors(parent).flat_map(|above| self.constructor_params(above)).collect();
        let is_inherited = |name: &margay_ir::Name| inherited.iter().any(|param| param.name.name == *name);
        match member_names(template).find(|name| is_inherited(&name.name) && !passed_on.contains(&&name.name))
        {
            Some(name) => unsupported(name.span, "a member with the name of a parent's parameter"),
            None => Ok(()),
        }
    }

    /// The argument sees the parameters of `class`, and none of its other members.
    fn declare_argument(&mut self, class: ClassId, param: &Param, arg: &Term) {
        let ClassText { owner, scope, .. } = self.class_text(class);
        let own = self
            .constructor_params(class)
            .iter()
            .map(|own| (own.name.name.clone(), Entry::public(Binding::Member(class))));
        let scope =
            self.symbols.push(Scope::Names(Names { terms: own.collect(), ..Names::default() }), scope);
        let owner = Owner { class: Some(class), ..owner };

        // Nothing is reported of a name without a place.
        let may_fail = syntax::has_term(Node::Term(arg), |inner| {
            !matches!(inner.kind, TermKind::Constant(_) | TermKind::Name(_))
        });
        let name = syntax::ident(&param.name.name, if may_fail { arg.span } else { Span::default() });
        let mut def = syntax::definition(DefKind::Def, name, None, Some(arg.clone()));
        self.declare_member(self.arenas.defs.alloc(def.clone()), None, owner, scope);

        // The JVM evaluates it once for each instance.
        if may_fail {
            (def.kind, def.name) =
                (DefKind::Val, syntax::ident(&format!("<{}>", param.name.name), Span::default()));
            def.body = Some(syntax::select(syntax::name("<this>", arg.span), &param.name.name, arg.span));
            let terms = [("<this>".into(), Entry::public(Binding::This(class)))].into_iter().collect();
            let scope = self.symbols.push(Scope::Names(Names { terms, ..Names::default() }), scope);
            self.declare_member(self.arenas.defs.alloc(def), None, owner, scope);
        }
    }
}
