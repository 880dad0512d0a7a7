//! An `enum` is a sealed class, and a companion with a case class or a case object for each case.

use super::tree::Node;
use super::{Parser, child_of_kind, parts};
use crate::ast::{Ident, Import, Item, Modifiers, Template, TemplateKind, TypeKind, TypeTree};

impl Parser<'_> {
    pub(super) fn enumeration(&mut self, node: Node) -> Vec<Item> {
        let (Some(name), Some(body)) = (node.child_by_field_name("name"), node.child_by_field_name("body"))
        else {
            return Vec::new();
        };

        let mut class = self.template(node, name, TemplateKind::Class);
        class.modifiers = class.modifiers.with(&["sealed", "abstract", "enum"]);

        let groups = parts(body).into_iter().filter(|part| part.kind() == "enum_case_definitions");
        let cases: Vec<Template> =
            groups.flat_map(parts).filter_map(|case| self.enum_case(case, &class)).collect();

        // The methods of an enum see its cases.
        let names = cases.iter().map(|case| (case.name.clone(), case.name.name.clone())).collect();
        class.body.insert(0, Item::Import(Import { path: vec![class.name.clone()], names, wildcard: false }));

        let companion = Template {
            name: class.name.clone(),
            kind: TemplateKind::Object,
            modifiers: Modifiers::default().with(&["enum"]),
            type_params: Vec::new(),
            fields: Vec::new(),
            parents: Vec::new(),
            body: cases.into_iter().map(Item::Template).collect(),
            unsupported: None,
        };
        vec![Item::Template(class), Item::Template(companion)]
    }

    fn enum_case(&mut self, node: Node, parent: &Template) -> Option<Template> {
        let kind = match node.kind() {
            "simple_enum_case" => TemplateKind::Object,
            "full_enum_case" => TemplateKind::Class,
            _ => return None,
        };
        let mut case = self.template(node, node.child_by_field_name("name")?, kind);
        case.modifiers = case.modifiers.with(&["case", "enum"]);

        let span = case.name.span;
        let named = |name: &Ident, args| TypeTree {
            kind: TypeKind::Named(vec![Ident { span, ..name.clone() }], args),
            span,
        };

        if kind == TemplateKind::Class && child_of_kind(node, "type_parameters").is_none() {
            case.type_params = parent.type_params.clone();
        }
        if case.parents.is_empty() {
            let nothing = Ident { name: "Nothing".into(), span };
            let args = parent.type_params.iter().map(|param| match kind {
                TemplateKind::Class => named(&param.name, Vec::new()),
                _ => named(&nothing, Vec::new()),
            });
            case.parents.push(named(&parent.name, args.collect()));
        }
        Some(case)
    }
}
