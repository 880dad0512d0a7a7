//! Entering classes, traits, case objects and enums.

use margay_ir::{ClassId, ClassKind, TypeParam, Unsupported};
use margay_parser::ast::{Alias, Constructor, Item, Modifier, Template, TemplateKind, TypeTree, Variance};

use super::annotations::intrinsic_name;
use super::{ClassText, hide};
use crate::check::Implicit;
use crate::fault::{Checked, Fault, outside_subset, unsupported};
use crate::names::{Entry, Imported, Inherited, Listing, Scope};
use crate::typer::Typer;
use crate::{Binding, ClassInfo, Owner, ScopeId, TypeBinding, intrinsics, syntax};

/// A class that defines one of these changes which instances are equal.
const EQUALITY: [&str; 6] = ["equals", "canEqual", "hashCode", "==", "!=", "##"];

/// What the compiler adds to the companion of a case class, and to that of an enum.
const OF_COMPANIONS: [&str; 4] = ["unapply", "tupled", "curried", "fromProduct"];
const OF_ENUMS: [&str; 4] = ["values", "valueOf", "fromOrdinal", "ordinal"];

impl<'a> Typer<'a> {
    pub(super) fn declare_template(&mut self, template: &'a Template, outer: Owner, scope: ScopeId) {
        let is_trusted = outer.is_trusted || self.is_annotated(&template.modifiers, "library", scope);
        let owner = Owner { is_trusted, ..outer };
        let template = self.as_sealed_hierarchy(template).unwrap_or(template);
        let is_plain_object = template.kind == TemplateKind::Object
            && !template.modifiers.has(Modifier::Case)
            && !self.is_object_instance(template);
        let is_ignored = self.is_annotated(&template.modifiers, "ignore", scope);

        if let Some(builtin) =
            intrinsic_name(&template.modifiers, owner).as_deref().and_then(intrinsics::builtin)
        {
            let terms = &mut self.symbols.module_mut(owner.module).names.terms;
            terms.insert(template.name.name.clone(), Entry::public(Binding::Builtin(builtin)));
        } else if is_ignored && owner.is_bundled {
            // It is there for the compiler alone.
        } else if is_plain_object {
            self.declare_plain_object(template, is_ignored, owner, scope);
        } else {
            let text =
                ClassText { template, type_params: &template.type_params, of_enum: None, owner, scope };
            let class = self.declare_class(text);
            if template.kind == TemplateKind::Enum {
                self.declare_enum_cases(class, text);
            }
            self.declare_class_body(class, is_ignored);
            if template.modifiers.has(Modifier::Implicit) && template.kind == TemplateKind::Class {
                let cause = outside_subset(template.name.span, "an implicit class");
                self.symbols.module_mut(owner.module).names.refuse_term(&template.name.name, cause);
            }
        }
    }

    /// Whether an object that is no case object is written to be one of the instances of its parent.
    fn is_object_instance(&self, template: &Template) -> bool {
        let is_users = |parent: &Constructor| {
            syntax::type_name(&parent.ty)
                .is_some_and(|name| self.declarations.user_class_names.contains(name))
        };
        let is_matched = self.declarations.pattern_names.contains(&template.name.name);
        let has_arguments = template.parents.iter().any(|parent| !parent.arguments.is_empty());
        let has_only_defs = syntax::defs(&template.body).count() == template.body.len();
        template.parents.first().is_some_and(is_users) && has_only_defs && (is_matched || has_arguments)
    }

    /// An opaque type is a class to the typer, with a field for what it stands for.
    pub(super) fn declare_opaque_type(
        &mut self,
        alias: &Alias,
        meant: &TypeTree,
        owner: Owner,
        scope: ScopeId,
    ) {
        let field = syntax::param(syntax::ident("", meant.span), Some(meant.clone()));
        let template = self.arenas.templates.alloc(Template {
            modifiers: alias.modifiers.clone(),
            type_params: alias.type_params.clone(),
            param_lists: vec![syntax::params(vec![field])],
            ..syntax::template(TemplateKind::Class, alias.name.clone())
        });

        let class = self.declare_class(ClassText {
            template,
            type_params: &template.type_params,
            of_enum: None,
            owner,
            scope,
        });
        let info = &mut self.symbols[class];
        (info.is_opaque, info.has_identity) = (true, false);
        info.unbuildable = Some(outside_subset(alias.name.span, "`new` of an opaque type"));
    }

    fn declare_plain_object(
        &mut self,
        template: &'a Template,
        is_ignored: bool,
        owner: Owner,
        scope: ScopeId,
    ) {
        let module = if is_ignored {
            let (module, cause) = (
                self.defined_module(template, owner),
                outside_subset(template.name.span, "an ignored object"),
            );
            template
                .body
                .iter()
                .for_each(|item| hide(item, &cause, &mut self.symbols.module_mut(module).names));
            module
        } else {
            self.declare_object(template, owner, scope)
        };

        // Such an object is no supported value, but its functions need none.
        if !template.parents.is_empty() {
            let class =
                self.declare_class(ClassText { template, type_params: &[], of_enum: None, owner, scope });
            self.declarations.heirs.push((class, module));
            self.symbols
                .unread_initialisers
                .extend(template.parents.iter().map(|parent| (module, parent.ty.span)));
        }
    }

    fn declare_enum_cases(&mut self, class: ClassId, text: ClassText<'a>) {
        let companion = self.defined_module(text.template, text.owner);
        for name in OF_ENUMS {
            let cause = outside_subset(Default::default(), &format!("`{name}` of an enum"));
            self.symbols.module_mut(companion).inherited.names.refuse_term(&name.into(), cause);
        }

        let owner = Owner { module: companion, ..text.owner };
        let scope = self.enter_module(companion, owner, text.scope);
        for template in enum_cases(text.template) {
            let takes_those_of_enum = template.type_params.is_empty() && !template.param_lists.is_empty();
            let type_params = if takes_those_of_enum { text.type_params } else { &template.type_params };
            let case =
                self.declare_class(ClassText { template, type_params, of_enum: Some(class), owner, scope });
            self.declare_class_body(case, false);
        }
        self.declare_enum_members(class, owner, scope);
    }

    pub(super) fn declare_class(&mut self, text: ClassText<'a>) -> ClassId {
        let ClassText { template, owner, .. } = text;
        let id = ClassId(self.symbols.classes.len() as u32);
        let is_enum = matches!(template.kind, TemplateKind::Enum | TemplateKind::EnumCase);
        let is_case = template.modifiers.has(Modifier::Case) || template.kind == TemplateKind::EnumCase;

        let kind = match template.kind {
            TemplateKind::Trait | TemplateKind::Enum => ClassKind::Abstract,
            _ if template.modifiers.has(Modifier::Abstract) => ClassKind::Abstract,
            TemplateKind::Object => ClassKind::Object,
            TemplateKind::Class if !is_case && self.is_base_class(template) => ClassKind::Abstract,
            TemplateKind::EnumCase if template.param_lists.is_empty() => ClassKind::Object,
            _ => ClassKind::Case,
        };
        let collection =
            intrinsic_name(&template.modifiers, owner).as_deref().and_then(intrinsics::collection);
        let sequence = intrinsic_name(&template.modifiers, owner).as_deref().and_then(intrinsics::sequence);
        self.symbols.sequences.extend(sequence.map(|sequence| (sequence, id)));

        let is_instance = kind == ClassKind::Object && (is_case || self.is_object_instance(template));
        let is_plain = kind != ClassKind::Abstract && !is_case && collection.is_none();
        let is_value_class = template
            .parents
            .iter()
            .any(|parent| syntax::type_name(&parent.ty).is_some_and(|name| &**name == "AnyVal"));
        let has_identity = (is_plain && kind == ClassKind::Case && !is_value_class)
            || super::member_names(template).any(|name| EQUALITY.contains(&&*name.name));

        let unsupported = match self.check_header(text, kind, is_case || is_instance) {
            Err(Fault::Unsupported(cause)) if collection.is_none() => Some(cause),
            _ => None,
        };

        let companion = if is_case || is_instance {
            self.defined_module(template, owner)
        } else {
            self.child_module(owner.module, &template.name.name)
        };
        let listings = [
            ("java.lang.Object#", true),
            ("scala.Product#", is_case || is_enum),
            ("scala.reflect.Enum#", is_enum),
        ];
        let listings = listings
            .into_iter()
            .filter(|(_, applies)| *applies)
            .filter_map(|(path, _)| Listing::of(path))
            .collect();

        let (type_params, scope) = self.declare_type_params(text.type_params, text.scope);
        let access = self.access(&template.modifiers, owner);
        self.symbols.classes.push(ClassInfo {
            name: template.name.name.clone(),
            span: template.name.span,
            kind,
            module: owner.module,
            companion,
            type_params,
            is_covariant: text
                .type_params
                .iter()
                .map(|param| param.variance == Variance::Covariant)
                .collect(),
            written_types: (0..text.type_params.len()).collect(),
            parent: None,
            fields: Vec::new(),
            methods: Default::default(),
            invariant: None,
            constructors: Vec::new(),
            openings: Vec::new(),
            access,
            constructor_access: access,
            is_enum,
            is_bundled: owner.is_bundled,
            is_used: false,
            collection,
            sequence,
            is_plain,
            has_identity,
            is_opaque: false,
            is_adapter: false,
            adapter: None,
            unbuildable: None,
            unsupported,
            this: None,
            inherited: Inherited { listings, ..Inherited::default() },
        });
        self.declarations.classes.push(ClassText { scope, ..text });
        self.symbols[id].constructor_access =
            self.access(&template.constructor_modifiers, Owner { class: Some(id), ..owner });

        if (is_case || is_instance) && collection.is_none() {
            self.give_companion(id);
        }
        if kind != ClassKind::Object {
            let entry = Entry { meaning: TypeBinding::Class(id), file: Some(template.span.file), access };
            self.define_type(owner.module, &template.name, entry);
        }
        id
    }

    /// Whether a class that has subclasses can count as abstract. Its own instances are then among the unseen ones.
    fn is_base_class(&self, template: &Template) -> bool {
        (self.declarations.parent_names.contains(&template.name.name)
            || template.modifiers.has(Modifier::Open))
            && !self.symbols.libraries.leon
            && !template.modifiers.has(Modifier::Sealed)
            && !crate::library::is_standard(template.span)
    }

    fn give_companion(&mut self, class: ClassId) {
        let (companion, kind) = (self.symbols[class].companion, self.symbols[class].kind);
        let module = self.symbols.module_mut(companion);
        module.class = Some(class);

        if kind == ClassKind::Case {
            module.inherited.names.terms.insert("apply".into(), Entry::public(Binding::Module(companion)));
            for name in OF_COMPANIONS {
                module.inherited.names.refuse_term(
                    &name.into(),
                    outside_subset(Default::default(), &format!("`{name}` of a case class")),
                );
            }
        }
    }

    fn check_header(&self, text: ClassText<'a>, kind: ClassKind, is_case: bool) -> Checked<()> {
        let (template, span) = (text.template, text.template.name.span);
        let params = || template.param_lists.iter().flat_map(|list| &list.params);

        if self.is_annotated(&template.modifiers, "ignore", text.scope) {
            return unsupported(span, "an ignored class");
        }
        self.refuse_bounds(text.type_params)?;
        if let Some(param) =
            params().find(|param| param.modifiers.has(Modifier::Var) && kind == ClassKind::Abstract)
        {
            return unsupported(param.name.span, "a `var` of a class with subclasses");
        }
        if let Some(param) = text.type_params.iter().find(|param| super::bounds::needs_evidence(param)) {
            return unsupported(param.name.span, "a context bound on a class");
        }
        if template.param_lists.iter().skip(1).count() > 0
            || template.param_lists.iter().any(|list| list.implicit)
            || params().any(|param| param.by_name || param.modifiers.has(Modifier::Implicit))
        {
            return unsupported(span, "this kind of constructor");
        }
        if let Some(ty) = template.self_type.as_ref().and_then(|param| param.ty.as_ref()) {
            return unsupported(ty.span, "a self type");
        }
        // The patterns for objects call `equals`. A class has its own even if that is ignored.
        let is_alone = kind == ClassKind::Case && template.parents.is_empty();
        if let Some(name) =
            super::member_names(template).find(|name| EQUALITY.contains(&&*name.name) && !is_alone)
        {
            return unsupported(name.span, &format!("a class with its own `{}`", name.name));
        }
        if super::member_names(template).any(|name| matches!(&*name.name, "==" | "!=")) {
            return unsupported(span, "a class with its own `==`");
        }

        match kind {
            ClassKind::Object if !is_case => {
                unsupported(span, "an object that extends a class, and is no case object,")
            }
            ClassKind::Abstract if is_case => unsupported(span, "an abstract case class"),
            _ => Ok(()),
        }
    }

    pub(super) fn declare_class_body(&mut self, class: ClassId, is_ignored: bool) {
        let ClassText { template, owner, scope, .. } = self.declarations.classes[class.0 as usize];
        if is_ignored {
            let cause: Unsupported = outside_subset(template.name.span, "an ignored class");
            return template
                .body
                .iter()
                .for_each(|item| hide(item, &cause, &mut self.symbols[class].inherited.names));
        }

        // The methods of an enum see its cases.
        let names =
            enum_cases(template).map(|case| (case.name.name.clone(), case.name.name.clone())).collect();
        let cases = Scope::Import {
            from: Imported::Module(self.symbols[class].companion),
            names,
            wildcard: false,
            givens: false,
        };
        let scope = if template.kind == TemplateKind::Enum { self.symbols.push(cases, scope) } else { scope };

        let scope = self.symbols.push(Scope::Class(class), scope);
        let scope = self.name_self(template, Binding::This(class), scope);

        let owner = Owner { class: Some(class), ..owner };
        for list in &template.param_lists {
            for param in &list.params {
                self.hide_bean_accessors(&param.name, &param.modifiers, owner);
                if list.implicit || param.modifiers.has(Modifier::Implicit) {
                    self.declarations.implicits.push(Implicit::of_parameter(param, owner, scope));
                }
            }
        }
        self.declare_items(&template.body, owner, scope);
    }

    pub(super) fn new_type_param(&mut self, name: &margay_ir::Name) -> TypeParam {
        self.declarations.type_params += 1;
        TypeParam { id: self.declarations.type_params, name: name.clone() }
    }
}

pub(super) fn enum_cases(template: &Template) -> impl Iterator<Item = &Template> {
    template.body.iter().filter_map(|item| match item {
        Item::Template(case) if case.kind == TemplateKind::EnumCase => Some(&**case),
        _ => None,
    })
}
