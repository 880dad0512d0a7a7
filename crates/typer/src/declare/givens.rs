//! A `given` is an implicit definition, with a name if it has none.

use margay_parser::ast::{Def, DefKind, Item, Modifier, Template, TemplateKind, Term, TermKind, TypeTree};

use crate::syntax;

/// The `implicit` definition that `item` stands for, if it is a `given`. It keeps the modifier `given` too.
pub(crate) fn given_as_def(item: &Item) -> Option<Def> {
    let mut def = match item {
        Item::Def(def) if def.kind == DefKind::Given && def.body.is_some() => (**def).clone(),
        Item::Template(template) if template.kind == TemplateKind::Given => of_instance(template)?,
        _ => return None,
    };

    if def.name.name.is_empty() {
        let ty = def.result.as_ref()?;
        def.name = syntax::ident(&invented_name(ty), ty.span);
    }
    def.modifiers.words.extend([Modifier::Given, Modifier::Implicit]);
    def.kind = DefKind::Def;
    if def.type_params.is_empty() && def.param_lists.is_empty() {
        def.kind = DefKind::Val;
        def.modifiers.words.push(Modifier::Lazy);
    }
    Some(def)
}

/// `given T with { .. }` is `given T = new T { .. }`, but for the members that `T` lacks.
fn of_instance(template: &Template) -> Option<Def> {
    let [parent] = template.parents.as_slice() else { return None };
    let instance = Template {
        parents: template.parents.clone(),
        body: template.body.clone(),
        ..syntax::template(TemplateKind::Anonymous, syntax::ident("", template.span))
    };

    let body = Term { kind: TermKind::New(instance.into()), span: template.span };
    Some(Def {
        modifiers: template.modifiers.clone(),
        type_params: template.type_params.clone(),
        param_lists: template.param_lists.clone(),
        ..syntax::definition(DefKind::Given, template.name.clone(), Some(parent.ty.clone()), Some(body))
    })
}

/// For reports. The compiler's own name may differ, so code that writes such a name is refused.
fn invented_name(ty: &TypeTree) -> String {
    let names = [ty].into_iter().chain(syntax::type_arguments(ty)).filter_map(syntax::type_name);
    names.fold("given".into(), |name, part| format!("{name}_{part}"))
}
