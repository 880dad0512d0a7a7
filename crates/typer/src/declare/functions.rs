//! Entering functions: `def`s, `val`s, class invariants and the defaults of parameters.

use margay_ir::{ClassId, Exception, Flags, FunId, ListRole, Span};
use margay_parser::ast::{self, Def, DefKind, File, Ident, Item, Modifier, ParamList, Term, TermKind};

use super::annotations::{annotation_text, intrinsic_name};
use super::items::shared_name;
use crate::fault::outside_subset;
use crate::names::Entry;
use crate::typer::Typer;
use crate::{
    Access, Binding, FunctionInfo, Model, Owner, Role, ScopeId, Signature, Symbols, Ty, demand, intrinsics,
    library,
};

/// The text of a function, and how far it has been read.
pub(crate) struct Text<'a> {
    pub source: Source<'a>,
    pub progress: Progress,
    /// Whether its result type is known, so that calls to it can be checked.
    pub has_result: bool,
    /// Whether some type in its signature is unsupported.
    pub is_callable: bool,
}

#[derive(Clone)]
pub(crate) enum Source<'a> {
    /// With the `extension` that it is written in.
    Def(&'a Def, Option<&'a ast::Extension>),
    /// Each condition, with its `require` unless it is the body of an `@invariant` method.
    Invariant(Vec<(Option<&'a Term>, &'a Term)>),
    Default(&'a Term),
    Statements(&'a [Item]),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Progress {
    Entered,
    /// Its signature is resolved, but for a result type that is not written.
    Declared,
    Checking,
    Checked,
}

impl<'a> Text<'a> {
    pub fn def(&self) -> Option<&'a Def> {
        match self.source {
            Source::Def(def, _) => Some(def),
            _ => None,
        }
    }

    /// Those of its `extension` come first.
    pub fn param_lists(&self) -> Vec<&'a ParamList> {
        match self.source {
            Source::Def(def, extension) => extension
                .into_iter()
                .flat_map(|extension| &extension.param_lists)
                .chain(&def.param_lists)
                .collect(),
            _ => Vec::new(),
        }
    }
}

impl<'a> Typer<'a> {
    pub(crate) fn text(&self, id: FunId) -> &Text<'a> {
        &self.texts[id.0 as usize]
    }

    pub(crate) fn text_mut(&mut self, id: FunId) -> &mut Text<'a> {
        &mut self.texts[id.0 as usize]
    }

    /// Enters a member of a package, an object or a class.
    pub(super) fn declare_member(
        &mut self,
        def: &'a Def,
        extension: Option<&'a ast::Extension>,
        owner: Owner,
        scope: ScopeId,
    ) {
        let name = def.name.name.clone();
        if owner.is_bundled
            && !self.is_demanded(&name)
            && demand::is_on_demand(def)
            && intrinsic_name(&def.modifiers, owner).as_deref().and_then(intrinsics::builtin).is_none()
        {
            return;
        }
        if let Some(builtin) = intrinsic_name(&def.modifiers, owner).as_deref().and_then(intrinsics::builtin)
        {
            self.symbols
                .module_mut(owner.module)
                .names
                .terms
                .insert(name, Entry::public(Binding::Builtin(builtin)));
            return;
        }
        let is_ignored = self.is_annotated(&def.modifiers, "ignore", scope);
        if is_ignored && owner.is_bundled {
            return;
        }

        if let (Some(class), Some(body), true) =
            (owner.class, &def.body, self.is_annotated(&def.modifiers, "invariant", scope))
        {
            self.declare_invariant(class, (None, body), owner, scope);
        }
        let id = self.declare_function(def, extension, owner, scope);
        if def.modifiers.has(Modifier::Implicit) {
            self.declarations.implicit_functions.insert(def.span, id);
        }

        // It is not reported, but it still hides and overrides.
        if is_ignored {
            self.symbols[id].flags.synthetic = true;
            self.symbols[id].role = Role::Def;
            self.symbols[id].obstacles.push(outside_subset(def.name.span, "an ignored definition"));
            self.text_mut(id).progress = super::Progress::Checked;
        }

        if let Some(class) = owner.class {
            return self.symbols[class].methods.entry(name).or_default().push(id);
        }
        let names = &mut self.symbols.module_mut(owner.module).names;
        let entry = Entry { file: Some(def.span.file), ..Entry::public(Binding::Functions(Vec::new())) };
        match &mut names.terms.entry(name.clone()).or_insert(entry).meaning {
            Binding::Functions(overloads) => overloads.push(id),
            // It is overloaded with something that is not read.
            Binding::Unsupported(_) => {}
            _ => names.refuse_term(&name, shared_name(def.name.span)),
        }
    }

    pub(crate) fn declare_function(
        &mut self,
        def: &'a Def,
        extension: Option<&'a ast::Extension>,
        owner: Owner,
        scope: ScopeId,
    ) -> FunId {
        let written_lists = def.param_lists.len();
        let def = self.with_evidence_for_bounds(def, extension);
        let id = self.add_function(&def.name, Source::Def(def, extension), owner, scope);
        let has = |name: &str| self.is_annotated(&def.modifiers, name, scope);
        let mut function = self.symbols[id].clone();

        function.flags.trusted |= has("library");
        function.has_hidden_list = def.param_lists.len() > written_lists;
        if owner.is_bundled && library::is_standard(def.span) {
            describe_model(def, &mut function);
        }
        function.flags.tail_recursive = has("tailrec") || has("tailCalls");
        function.flags.ghost = has("ghost");
        function.flags.wrapping =
            has("wrapping") || owner.function.is_some_and(|outer| self.symbols[outer].flags.wrapping);
        function.flags.opaque = has("opaque");
        function.flags.reveals = owner.is_bundled && &*def.name.name == "unfold";
        function.flags.induct = has("induct") || has("traceInduct");
        function.is_abstract = def.body.is_none() && def.modifiers.annotations.is_empty();
        function.is_lazy = def.modifiers.has(Modifier::Lazy);
        function.is_law = has("law");
        function.is_extern = has("extern");

        // An override may have to convert its literal.
        let may_override =
            owner.class.is_some_and(|class| !self.class_text(class).template.parents.is_empty());
        let is_constant = def.modifiers.has(Modifier::Final)
            && !may_override
            && def.result.is_none()
            && def.body.as_ref().is_some_and(|body| matches!(body.kind, TermKind::Constant(_)));
        let is_evaluated_at_once = def.kind == DefKind::Val
            && def.body.is_some()
            && !def.modifiers.has(Modifier::Lazy)
            && !is_constant;
        function.role = if is_evaluated_at_once { Role::Val } else { Role::Def };

        let is_qualified = def.modifiers.qualifier.as_ref().is_some_and(|name| &*name.name != "this");
        function.access = self.access(&def.modifiers, owner);
        function.is_inherited = !def.modifiers.has(Modifier::Private) || is_qualified;
        function.is_final = def.modifiers.has(Modifier::Final) || !function.is_inherited;
        function.intrinsic = intrinsic_name(&def.modifiers, owner).as_deref().and_then(intrinsics::intrinsic);

        let lists = self.text(id).param_lists();
        function.span = def.span;
        function.extension = extension.map(|extension| crate::Extension {
            span: extension.span,
            type_params: extension.type_params.len(),
        });
        function.param_lists = lists.iter().map(|list| (list.params.len(), list.implicit)).collect();
        function.has_using = lists.iter().any(|list| list.using);
        function.default =
            lists.iter().flat_map(|list| &list.params).find_map(|param| Some(param.default.as_ref()?.span));
        function.missing_result_at = def.result.is_none().then_some(def.header_end);

        self.symbols[id] = function;
        id
    }

    pub(super) fn declare_invariant(
        &mut self,
        class: ClassId,
        condition: (Option<&'a Term>, &'a Term),
        owner: Owner,
        scope: ScopeId,
    ) {
        if let Some(id) = self.symbols[class].invariant
            && let Source::Invariant(conditions) = &mut self.text_mut(id).source
        {
            conditions.push(condition);
            // Imports between two `require`s would give them different scopes.
            if self.symbols[id].scope != scope {
                self.symbols[id]
                    .obstacles
                    .push(outside_subset(condition.1.span, "an import between two `require`s"));
            }
            return;
        }

        let name = Ident { name: "<invariant>".into(), span: condition.1.span };
        let id = self.add_function(&name, Source::Invariant(vec![condition]), owner, scope);
        self.symbols[id].signature.result = Ty::Boolean;
        self.symbols[id].flags.synthetic = true;
        self.symbols[id].role = Role::Invariant;
        self.symbols[class].invariant = Some(id);
    }

    /// The function that gives a default, which has this `signature` and is read in `scope`.
    pub(crate) fn declare_default(
        &mut self,
        term: &'a Term,
        signature: Signature,
        owner: Owner,
        scope: ScopeId,
    ) -> FunId {
        let name = Ident { name: "<default>".into(), span: term.span };
        let id = self.add_function(&name, Source::Default(term), owner, scope);

        let function = &mut self.symbols[id];
        (function.signature, function.role) = (signature, Role::Default);
        (function.flags.synthetic, function.flags.local) = (true, false);
        *self.text_mut(id) = Text {
            source: Source::Default(term),
            progress: Progress::Declared,
            has_result: true,
            is_callable: true,
        };
        self.declarations.defaults.insert(term.span, id);
        id
    }

    pub(crate) fn declare_expression(&mut self, file: &'a File, span: Span) -> FunId {
        let owner = Owner {
            module: Symbols::UNNAMED,
            class: None,
            function: None,
            is_bundled: false,
            is_trusted: false,
        };
        let name = Ident { name: "the expression".into(), span };
        self.add_function(&name, Source::Statements(&file.items), owner, self.symbols.outside)
    }

    fn add_function(&mut self, name: &Ident, source: Source<'a>, owner: Owner, scope: ScopeId) -> FunId {
        let mut flags = Flags::default();
        flags.local = owner.function.is_some();
        flags.bundled = owner.is_bundled;
        flags.trusted = owner.is_trusted;

        self.symbols.functions.push(FunctionInfo {
            name: name.name.clone(),
            name_span: name.span,
            span: name.span,
            owner,
            role: Role::Def,
            flags,
            signature: Signature { type_params: Vec::new(), params: Vec::new(), result: Ty::Unknown },
            scope,
            inherited_types: 0,
            widened: Vec::new(),
            extension: None,
            param_lists: Vec::new(),
            has_using: false,
            by_name: Vec::new(),
            default: None,
            access: Access::default(),
            is_inherited: true,
            is_final: false,
            is_abstract: false,
            is_lazy: false,
            is_law: false,
            is_extern: false,
            intrinsic: None,
            model: Model::default(),
            repeated: None,
            has_hidden_list: false,
            has_unread_message: false,
            is_generated: !owner.is_bundled
                && (name.span.is_empty() || library::is_standard(name.span))
                && !matches!(source, Source::Statements(_)),
            missing_result_at: None,
            needs_written_conversions: false,
            obstacles: Vec::new(),
        });
        self.texts.push(Text { source, progress: Progress::Entered, has_result: false, is_callable: false });
        self.bodies.push(None);
        FunId(self.texts.len() as u32 - 1)
    }
}

/// Reads the annotations that only the model of the standard library has.
fn describe_model(def: &Def, function: &mut FunctionInfo) {
    let has = |name: &str| demand::has_annotation(def, name);
    function.model = Model {
        is_exact: has("exact"),
        is_offered: has("offered"),
        is_rebuilt: has("rebuilt"),
        is_unconverted: has("unconverted"),
        takes_pattern: has("literalPattern"),
        chains: has("chains"),
        has_other_type: has("otherType"),
    };

    let flags = &mut function.flags;
    flags.standard = true;
    // It must not be trusted where overflow is a failure, nor to end.
    flags.trusted &= !has("mayOverflow") && !has("mayLoop");
    flags.raises = annotation_text(&def.modifiers, "raises").and_then(|name| Exception::named(&name));
    flags.list_role = match annotation_text(&def.modifiers, "role").as_deref() {
        Some("append") => Some(ListRole::Append),
        Some("content") => Some(ListRole::Content),
        Some("length") => Some(ListRole::Length),
        _ => None,
    };
}
