//! Syntax that the typer writes itself, where a construct is short for another.

use margay_ir::{Name, Span};
use margay_parser::ast::{
    Alias, ArgumentStyle, Arguments, Bounds, Def, DefKind, File, Ident, Item, Modifiers, Node, Param,
    ParamList, ScalaVersion, Template, TemplateKind, Term, TermKind, TypeKind, TypeTree,
};
use typed_arena::Arena;

/// Keeps that syntax for as long as the program's own.
#[derive(Default)]
pub(crate) struct Arenas {
    pub terms: Arena<Term>,
    pub defs: Arena<Def>,
    pub templates: Arena<Template>,
    pub aliases: Arena<Alias>,
    pub items: Arena<Vec<Item>>,
}

/// The definitions in `text`, which is Scala 3.
pub(crate) fn parsed(text: &str) -> Vec<Item> {
    let File { items, .. } =
        margay_parser::parse(crate::library::GENERATED, text, Some(ScalaVersion::Scala3));
    items
}

pub(crate) fn ident(name: &str, span: Span) -> Ident {
    Ident { name: name.into(), span }
}

pub(crate) fn name(name: &str, span: Span) -> Term {
    Term { kind: TermKind::Name(ident(name, span)), span }
}

/// `a.b.c`.
pub(crate) fn path(parts: &[Ident], span: Span) -> Term {
    let root = parts.first().map_or(name("_root_", span), |root| name(&root.name, span));
    parts.iter().skip(1).fold(root, |prefix, part| select(prefix, &part.name, span))
}

pub(crate) fn select(receiver: Term, member: &str, span: Span) -> Term {
    Term { kind: TermKind::Select(receiver.into(), ident(member, span)), span }
}

pub(crate) fn apply(callee: Term, terms: Vec<Term>, span: Span) -> Term {
    Term { kind: TermKind::Apply(callee.into(), Arguments { terms, style: ArgumentStyle::Plain }), span }
}

/// `receiver.method(argument)`.
pub(crate) fn call(receiver: Term, method: &str, argument: Term, span: Span) -> Term {
    apply(select(receiver, method, span), vec![argument], span)
}

pub(crate) fn param(name: Ident, ty: Option<TypeTree>) -> Param {
    Param { name, modifiers: Modifiers::default(), ty, by_name: false, default: None }
}

pub(crate) fn params(params: Vec<Param>) -> ParamList {
    ParamList { params, implicit: false, using: false }
}

pub(crate) fn named_type(path: &str, args: Vec<TypeTree>, span: Span) -> TypeTree {
    TypeTree { kind: TypeKind::Named(path.split('.').map(|part| ident(part, span)).collect(), args), span }
}

/// The last name of a type that is a path.
pub(crate) fn type_name(tree: &TypeTree) -> Option<&Name> {
    match &tree.kind {
        TypeKind::Named(path, _) => path.last().map(|last| &last.name),
        _ => None,
    }
}

pub(crate) fn type_arguments(tree: &TypeTree) -> &[TypeTree] {
    match &tree.kind {
        TypeKind::Named(_, args) => args,
        _ => &[],
    }
}

/// One without parameters.
pub(crate) fn definition(kind: DefKind, name: Ident, result: Option<TypeTree>, body: Option<Term>) -> Def {
    let span = body.as_ref().map_or(name.span, |body| body.span);
    let (type_params, param_lists) = (Vec::new(), Vec::new());
    Def {
        name,
        kind,
        modifiers: Modifiers::default(),
        type_params,
        param_lists,
        result,
        body,
        span,
        header_end: span.start,
    }
}

pub(crate) fn alias(name: Ident, ty: TypeTree) -> Alias {
    let (span, bounds) = (ty.span, Bounds::default());
    Alias { name, modifiers: Modifiers::default(), type_params: Vec::new(), bounds, ty: Some(ty), span }
}

/// One without parameters, parents or members.
pub(crate) fn template(kind: TemplateKind, name: Ident) -> Template {
    Template {
        span: name.span,
        name,
        kind,
        modifiers: Modifiers::default(),
        type_params: Vec::new(),
        constructor_modifiers: Modifiers::default(),
        param_lists: Vec::new(),
        parents: Vec::new(),
        derives: Vec::new(),
        self_type: None,
        body: Vec::new(),
        has_body: true,
    }
}

pub(crate) fn defs(items: &[Item]) -> impl Iterator<Item = &Def> {
    items.iter().filter_map(|item| if let Item::Def(def) = item { Some(&**def) } else { None })
}

/// Whether some term in `code` passes `test`.
pub(crate) fn has_term(code: Node, test: impl Fn(&Term) -> bool) -> bool {
    let mut is_found = false;
    code.walk(&mut |node| is_found |= matches!(node, Node::Term(term) if test(term)));
    is_found
}
