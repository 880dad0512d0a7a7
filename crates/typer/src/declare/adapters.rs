//! Instances of a trait that are no class of its hierarchy: anonymous classes, `given`s, and heirs that copy it.
//!
//! One more subclass, the *adapter*, stands for them all. It has a function for each abstract method.

use margay_ir::{ClassId, ClassKind, Name, Span};
use margay_parser::ast::{
    Constructor, Def, DefKind, Item, Modifier, Node, Template, TemplateKind, TermKind, TypeKind, TypeTree,
};

use super::ClassText;
use crate::typer::Typer;
use crate::{demand, syntax};

pub(crate) fn abstract_defs(template: &Template) -> impl Iterator<Item = &Def> {
    syntax::defs(&template.body).filter(|def| def.body.is_none())
}

/// The type of a function that does what the abstract method does, if there is one.
fn function_type(def: &Def) -> Option<TypeTree> {
    let is_plain = def.kind != DefKind::Var && def.type_params.is_empty() && def.param_lists.len() <= 1;
    let lists = def.param_lists.iter().filter(|list| !list.implicit);
    let is_by_value = |param: &&margay_parser::ast::Param| !param.by_name && param.default.is_none();
    let params: Vec<TypeTree> = lists
        .flat_map(|list| &list.params)
        .filter(is_by_value)
        .filter_map(|param| param.ty.clone())
        .collect();

    let has_all = params.len() == def.param_lists.iter().map(|list| list.params.len()).sum::<usize>()
        && params.iter().all(|ty| !matches!(ty.kind, TypeKind::Repeated(_)));
    (is_plain && has_all).then_some(())?;
    Some(TypeTree { kind: TypeKind::Function(params, def.result.clone()?.into()), span: def.span })
}

/// The method, as a call to the field at `position`.
fn forwarder(def: &Def, position: usize) -> Item {
    let span = Span::default();
    let args = def
        .param_lists
        .iter()
        .flat_map(|list| &list.params)
        .map(|param| syntax::name(&param.name.name, span));
    let body = syntax::apply(syntax::name(&format!("<{position}>"), span), args.collect(), span);
    let name = syntax::ident(&def.name.name, span);
    Item::Def(
        Def {
            param_lists: def.param_lists.clone(),
            ..syntax::definition(DefKind::Def, name, def.result.clone(), Some(body))
        }
        .into(),
    )
}

impl<'a> Typer<'a> {
    pub(super) fn declare_adapters(&mut self) {
        let mut sites: Vec<(&'a Template, &'a Constructor)> = Vec::new();
        let mut given_as_lambdas: Vec<&Name> = Vec::new();

        for (_, file) in self.input.files {
            file.walk(&mut |node| match node {
                Node::Item(Item::Def(def))
                    if def.body.as_ref().is_some_and(|body| {
                        matches!(body.unbraced().kind, TermKind::Lambda(..) | TermKind::Cases(_))
                    }) =>
                {
                    given_as_lambdas.extend(def.result.as_ref().and_then(syntax::type_name))
                }
                Node::Template(template)
                    if matches!(template.kind, TemplateKind::Anonymous | TemplateKind::Given)
                        && template.has_body =>
                {
                    sites.extend(
                        template
                            .parents
                            .first()
                            .filter(|_| template.parents.len() == 1)
                            .map(|parent| (template, parent)),
                    )
                }
                _ => {}
            });
        }

        let ordering = self.symbols.standard_class("scala.Ordering");
        for class in self
            .symbols
            .class_ids()
            .filter(|&class| !self.symbols[class].is_bundled)
            .chain(ordering)
            .collect::<Vec<_>>()
        {
            let own = self.class_text(class).template;
            let has_body = |name: &margay_ir::Name| {
                syntax::defs(&own.body).any(|def| def.name.name == *name && def.body.is_some())
            };
            let anonymous =
                sites.iter().filter(|(_, parent)| syntax::type_name(&parent.ty) == Some(&own.name.name));
            let anonymous = anonymous.map(|(site, parent)| {
                (parent.ty.span, super::member_names(site).any(|name| has_body(&name.name)))
            });
            let mixins = self.declarations.mixins.iter().filter(|mixin| mixin.parent == class);
            let uses: Vec<(Span, bool)> =
                anonymous.chain(mixins.map(|mixin| (mixin.written.ty.span, mixin.replaces_bodies))).collect();

            let is_needed = !uses.is_empty()
                || Some(class) == ordering
                || (given_as_lambdas.contains(&&own.name.name) && self.is_open(class));

            if is_needed && self.declare_adapter(class).is_some() {
                // The unseen subclasses of an open class may replace its bodies already.
                let is_open = self.is_open(class);
                self.declarations.adapted.extend(
                    uses.into_iter().filter(|(_, replaces)| is_open || !replaces).map(|(span, _)| span),
                );
            }
        }
    }

    fn declare_adapter(&mut self, class: ClassId) -> Option<()> {
        let ClassText { template: parent, type_params, owner, scope, .. } = self.class_text(class);
        // Arbitrary functions would break a law or an invariant.
        let is_free = |item: &Item| matches!(item, Item::Def(def) if !["law", "invariant"].iter().any(|name| demand::has_annotation(def, name)));
        let is_plain = self.symbols[class].kind == ClassKind::Abstract
            && self.unmarked_parents(class).is_empty()
            && parent.param_lists.iter().all(|list| list.params.is_empty())
            && parent.body.iter().all(is_free);
        is_plain.then_some(())?;

        let span = Span::default();
        let field = |(position, def)| {
            Some(syntax::param(syntax::ident(&format!("<{position}>"), span), Some(function_type(def)?)))
        };
        let own_types =
            type_params.iter().map(|param| syntax::named_type(&param.name.name, Vec::new(), span)).collect();

        let mut template = syntax::template(
            TemplateKind::Class,
            syntax::ident(&format!("<{}>", parent.name.name), parent.name.span),
        );
        template.modifiers.words.push(Modifier::Final);
        template.type_params = type_params.to_vec();
        template.param_lists =
            vec![syntax::params(abstract_defs(parent).enumerate().map(field).collect::<Option<_>>()?)];
        template.parents = vec![Constructor {
            ty: syntax::named_type(&parent.name.name, own_types, parent.name.span),
            arguments: Vec::new(),
        }];
        template.body =
            abstract_defs(parent).enumerate().map(|(position, def)| forwarder(def, position)).collect();

        let template = self.arenas.templates.alloc(template);
        let adapter = self.declare_class(ClassText {
            template,
            type_params: &template.type_params,
            of_enum: None,
            owner,
            scope,
        });
        self.declare_class_body(adapter, false);
        self.symbols[adapter].is_adapter = true;
        self.symbols[class].adapter = Some(adapter);
        Some(())
    }
}
