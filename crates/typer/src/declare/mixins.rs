//! Parents beyond the one that a class has in the IR: further traits, those whose type arguments it fixes, and
//! all parents of a plain object. Their members are copied into the heir.
//!
//! That is done only where no order of the parents could matter.

use margay_ir::{ClassId, ClassKind, Name};
use margay_parser::ast::{Constructor, Def, DefKind, Item, Modifier, Node, Template, TermKind};

use super::{ClassText, Source, member_names};
use crate::names::{Entry, Names, Scope};
use crate::typer::Typer;
use crate::{ModuleId, Owner, ScopeId, demand, syntax};

/// Deeper chains of traits are not followed, which also ends a circle.
const MOST_MIXINS: usize = 16;

/// A parent whose members are copied.
#[derive(Clone, Copy)]
pub(crate) struct Mixin<'a> {
    pub heir: ClassId,
    /// The heir, if that is a plain object.
    pub module: Option<ModuleId>,
    pub parent: ClassId,
    pub written: &'a Constructor,
    /// Where `written` is read.
    pub scope: ScopeId,
    /// Where the members of the parent are read: its type parameters stand for the heir's arguments.
    inside: ScopeId,
    /// Whether the heir, or a subclass, may replace a method that has a body in some parent.
    pub replaces_bodies: bool,
}

fn has_same_shape(a: &Def, b: &Def) -> bool {
    let lengths = |def: &Def| {
        def.param_lists.iter().map(|list| list.params.len()).filter(|&length| length > 0).collect::<Vec<_>>()
    };
    lengths(a) == lengths(b) && a.type_params.len() == b.type_params.len()
}

/// Whether nothing runs, and no name is bound, when a class with this member is built.
fn is_copyable(item: &Item) -> bool {
    let Item::Def(def) = item else { return false };
    let is_constant = def.body.as_ref().is_none_or(|body| matches!(body.kind, TermKind::Constant(_)));
    let is_delayed =
        def.kind == DefKind::Def || (def.kind == DefKind::Val && def.modifiers.has(Modifier::Lazy));
    (is_delayed || (def.kind == DefKind::Val && is_constant))
        && !def.modifiers.has(Modifier::Implicit)
        && !matches!(&*def.name.name, "equals" | "hashCode" | "canEqual" | "toString")
        && !syntax::has_term(Node::Item(item), |term| {
            matches!(term.kind, TermKind::Super(..) | TermKind::This(Some(_)))
        })
}

impl<'a> Typer<'a> {
    pub(super) fn mix_in_parents(&mut self) {
        for heir in
            self.symbols.class_ids().filter(|&class| !self.symbols[class].is_bundled).collect::<Vec<_>>()
        {
            let module =
                self.declarations.heirs.iter().find(|(class, _)| *class == heir).map(|&(_, module)| module);
            let mut extra = self.real_parents(heir);
            let main = self
                .main_parent(heir, &extra)
                .filter(|_| module.is_none())
                .map(|position| extra.remove(position));
            if !extra.is_empty() {
                self.mix_in(heir, module, main, &extra);
            }
        }
    }

    /// The position of the parent that the IR can have: a sealed one, or else the first.
    fn main_parent(&self, heir: ClassId, parents: &[&'a Constructor]) -> Option<usize> {
        let ClassText { type_params, scope, .. } = self.class_text(heir);
        let is_passed_on = |arg: &margay_parser::ast::TypeTree| {
            syntax::type_name(arg).is_some_and(|name| {
                &**name == "Nothing" || type_params.iter().any(|param| param.name.name == *name)
            })
        };
        let fitting = parents.iter().enumerate().filter_map(|(position, parent)| {
            let class = self
                .class_named_by(&parent.ty, scope)
                .ok()
                .filter(|&class| !self.symbols[class].is_bundled)?;
            let is_closed = self.symbols[class].is_enum
                || self.class_text(class).template.modifiers.has(Modifier::Sealed);
            (self.symbols[class].is_enum || syntax::type_arguments(&parent.ty).iter().all(is_passed_on))
                .then_some((!is_closed, position))
        });
        fitting.min().map(|(_, position)| position)
    }

    fn mix_in(
        &mut self,
        heir: ClassId,
        module: Option<ModuleId>,
        main: Option<&Constructor>,
        extra: &[&'a Constructor],
    ) -> Option<()> {
        let ClassText { template, owner, scope, .. } = self.class_text(heir);
        let mut mixins = Vec::new();
        extra
            .iter()
            .try_for_each(|written| self.collect_mixins((heir, module), written, scope, &mut mixins))?;
        if syntax::has_term(Node::Template(template), |term| matches!(term.kind, TermKind::Super(..))) {
            return None;
        }

        let above = main
            .and_then(|main| self.class_named_by(&main.ty, scope).ok())
            .map_or(Vec::new(), |main| self.written_ancestors(main));
        let templates: Vec<&'a Template> =
            mixins.iter().map(|mixin| self.class_text(mixin.parent).template).collect();
        let everything: Vec<Name> = [&[template], &*above, &*templates]
            .concat()
            .into_iter()
            .flat_map(member_names)
            .map(|name| name.name)
            .collect();
        mixins.iter().all(|mixin| !self.would_capture(mixin.parent, &everything)).then_some(())?;

        let is_abstract = self.symbols[heir].kind == ClassKind::Abstract;
        let mut copies: Vec<(&'a Def, Mixin)> = Vec::new();
        let mut overridden: Vec<(&'a Def, &'a Def, Mixin)> = Vec::new();
        for (mixin, parent) in mixins.iter().zip(&templates) {
            for def in syntax::defs(&parent.body) {
                let is_namesake = |other: &&Def| other.name.name == def.name.name;
                let has_body_above = above
                    .iter()
                    .flat_map(|above| syntax::defs(&above.body))
                    .filter(is_namesake)
                    .any(|other| other.body.is_some());
                let is_copied =
                    copies.iter().any(|(other, from)| is_namesake(other) && from.parent != mixin.parent);
                let is_own = member_names(template).any(|name| name.name == def.name.name);

                match syntax::defs(&template.body).filter(is_namesake).collect::<Vec<_>>()[..] {
                    _ if is_own && def.modifiers.has(Modifier::Private) => return None,
                    [own]
                        if has_same_shape(own, def)
                            && (def.body.is_none() || own.modifiers.has(Modifier::Override)) =>
                    {
                        (own.result.is_some() || def.type_params.is_empty()).then_some(())?;
                        overridden.push((own, def, *mixin));
                    }
                    [] if def.body.is_none() && (is_own || is_copied || has_body_above || !is_abstract) => {}
                    [] if !is_own && !is_copied && !has_body_above => copies.push((def, *mixin)),
                    _ => return None,
                }
            }
        }

        let replaces_bodies = is_abstract || overridden.iter().any(|(_, def, _)| def.body.is_some());
        let owner = module.map_or(Owner { class: Some(heir), ..owner }, |module| Owner { module, ..owner });
        for (def, mixin) in copies {
            if !self.symbols[mixin.parent].is_bundled
                || !demand::is_on_demand(def)
                || self.is_demanded(&def.name.name)
            {
                let scope = self.symbols.push(module.map_or(Scope::Class(heir), Scope::Module), mixin.inside);
                self.declare_member(def, None, owner, scope);
            }
        }
        overridden.into_iter().for_each(|(own, def, mixin)| self.inherit_result_type(own, def, mixin.inside));
        self.declarations.mixins.extend(mixins.into_iter().map(|mixin| Mixin { replaces_bodies, ..mixin }));
        Some(())
    }

    /// Adds the class that `written` names, and its own parents. It fails if one cannot be copied.
    fn collect_mixins(
        &mut self,
        (heir, module): (ClassId, Option<ModuleId>),
        written: &'a Constructor,
        scope: ScopeId,
        mixins: &mut Vec<Mixin<'a>>,
    ) -> Option<()> {
        let parent = self.class_named_by(&written.ty, scope).ok()?;
        let (text, args) = (self.class_text(parent), syntax::type_arguments(&written.ty));
        let is_library_trait = ["scala.Ordered", "scala.Ordering"]
            .iter()
            .any(|path| self.symbols.standard_class(path) == Some(parent));

        let is_plain = self.symbols[parent].kind == ClassKind::Abstract
            && !self.symbols[parent].is_enum
            && (!self.symbols[parent].is_bundled || is_library_trait)
            && text.template.param_lists.iter().all(|list| list.params.is_empty())
            && text.template.self_type.is_none()
            && text.template.body.iter().all(is_copyable)
            && args.len() == text.type_params.len();
        (is_plain && mixins.len() < MOST_MIXINS && mixins.iter().all(|other| other.parent != parent))
            .then_some(())?;

        let mut names = Names::default();
        for (param, arg) in text.type_params.iter().zip(args) {
            let alias = self.arenas.aliases.alloc(syntax::alias(param.name.clone(), arg.clone()));
            names
                .types
                .insert(param.name.name.clone(), Entry::public(self.add_alias(alias, Vec::new(), scope)));
        }
        let inside = self.symbols.push(Scope::Names(names), text.scope);

        mixins.push(Mixin { heir, module, parent, written, scope, inside, replaces_bodies: false });
        self.unmarked_parents(parent)
            .into_iter()
            .try_for_each(|above| self.collect_mixins((heir, module), above, inside, mixins))
    }

    /// `class` and all that it extends, by any parent.
    pub(super) fn written_ancestors(&self, class: ClassId) -> Vec<&'a Template> {
        let (mut classes, mut next) = (indexmap::IndexSet::from([class]), 0);
        while let Some(&own) = classes.get_index(next) {
            let ClassText { template, scope, .. } = self.class_text(own);
            classes.extend(
                template.parents.iter().filter_map(|parent| self.class_named_by(&parent.ty, scope).ok()),
            );
            next += 1;
        }
        classes.into_iter().map(|own| self.class_text(own).template).collect()
    }

    /// Whether the code of `parent` names something further out that one of the heir's `members` would hide.
    fn would_capture(&self, parent: ClassId, members: &[Name]) -> bool {
        let ClassText { template, scope, .. } = self.class_text(parent);
        let own: Vec<Name> =
            self.written_ancestors(parent).into_iter().flat_map(member_names).map(|name| name.name).collect();
        let is_captured = |name: &Name| {
            members.contains(name) && !own.contains(name) && self.symbols.term(scope, name).is_some()
        };
        let hides_type = |name: &Name| members.contains(name) && self.symbols.ty(scope, name).is_some();

        let mut is_found = false;
        Node::Template(template).walk(&mut |node| {
            is_found |= match node {
                Node::Term(term) => matches!(&term.kind, TermKind::Name(name) if is_captured(&name.name)),
                Node::Type(tree) => syntax::type_name(tree).is_some_and(hides_type),
                Node::Pattern(pattern) => match &pattern.kind {
                    margay_parser::ast::PatternKind::Stable(path)
                    | margay_parser::ast::PatternKind::Apply(path, ..) => {
                        path.first().is_some_and(|name| is_captured(&name.name))
                    }
                    _ => false,
                },
                _ => false,
            }
        });
        is_found
    }

    /// Gives `own` the result type of the method that it overrides, if it has none.
    fn inherit_result_type(&mut self, own: &'a Def, inherited: &'a Def, scope: ScopeId) {
        const NAME: &str = "<inherited>";
        let is_it = |&id: &margay_ir::FunId| {
            self.text(id).def().is_some_and(|def| def.span == own.span && def.result.is_none())
        };
        let Some(id) = self.symbols.function_ids().find(is_it) else { return };

        let Some(result) = &inherited.result else {
            let cause = crate::outside_subset(own.name.span, "an override of a method without a result type");
            return self.symbols[id].obstacles.push(cause);
        };
        let alias =
            self.arenas.aliases.alloc(syntax::alias(syntax::ident(NAME, result.span), result.clone()));
        let types =
            [(NAME.into(), Entry::public(self.add_alias(alias, Vec::new(), scope)))].into_iter().collect();
        self.symbols[id].scope =
            self.symbols.push(Scope::Names(Names { types, ..Names::default() }), self.symbols[id].scope);

        let written = self.text(id).def().unwrap_or(own).clone();
        let def = Def { result: Some(syntax::named_type(NAME, Vec::new(), own.name.span)), ..written };
        self.text_mut(id).source = Source::Def(self.arenas.defs.alloc(def), None);
    }
}
