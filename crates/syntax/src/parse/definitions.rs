//! Packages, imports, classes, objects, `def`s and `val`s.

use margay_ir::{Name, Span};

use super::tree::Node;
use super::{Parser, child_of_kind, children, describe, parts};
use crate::ast::{
    Alias, Def, Extension, Ident, Import, Item, Modifiers, Template, TemplateKind, TypeKind, TypeTree,
    UNSEEN_NAMES,
};

impl Parser<'_> {
    pub(super) fn items(&mut self, parent: Node) -> Vec<Item> {
        self.items_of(&parts(parent))
    }

    pub(super) fn items_of(&mut self, nodes: &[Node]) -> Vec<Item> {
        for (&previous, &next) in nodes.iter().zip(nodes.iter().skip(1)) {
            self.refuse_detached_argument(previous, next);
        }

        let mut items = Vec::new();
        for &node in nodes {
            match node.kind() {
                "enum_case_definitions" => {}
                "import_declaration" => items.extend(self.imports(node).into_iter().map(Item::Import)),
                _ if self.modifiers(node).has("@ignore") && node.kind() != "class_definition" => {}
                "export_declaration" => self.export(node, &mut items),
                "enum_definition" => items.extend(self.enumeration(node)),
                "extension_definition" => items.extend(self.extension(node)),
                _ if let Some(names) = child_of_kind(node, "identifiers") => {
                    let what = "a definition of several names";
                    let each = |name| Item::Unsupported(Some(self.ident(name)), self.span(node), what.into());
                    items.extend(parts(names).into_iter().map(each));
                }
                _ => items.push(self.item(node)),
            }
        }
        items
    }

    fn item(&mut self, node: Node) -> Item {
        let name = node.child_by_field_name("name").or_else(|| node.child_by_field_name("pattern"));

        match (node.kind(), name) {
            ("package_clause" | "package_object", Some(name)) => {
                Item::Package(self.path(name), node.child_by_field_name("body").map(|body| self.items(body)))
            }
            ("object_definition", Some(name)) => {
                Item::Template(self.template(node, name, TemplateKind::Object))
            }
            ("class_definition", Some(name)) => {
                Item::Template(self.template(node, name, TemplateKind::Class))
            }
            ("trait_definition", Some(name)) => {
                Item::Template(self.template(node, name, TemplateKind::Trait))
            }
            ("type_definition", Some(name)) if let Some(alias) = self.alias(node, name) => alias,
            ("function_definition" | "function_declaration", Some(name)) => self.def(node, name, false),
            ("val_definition" | "val_declaration", Some(name)) if name.kind().ends_with("identifier") => {
                self.def(node, name, true)
            }
            ("val_definition", Some(pattern)) => {
                let ty = node.child_by_field_name("type").map(|ty| self.type_tree(ty));
                Item::Destructure(self.pattern(pattern), ty, self.field_expression(node, "value"))
            }
            (kind, name) if kind.ends_with("_definition") || kind.ends_with("_declaration") => {
                Item::Unsupported(name.map(|name| self.ident(name)), self.span(node), describe(node))
            }
            _ => Item::Term(self.expression(node)),
        }
    }

    /// What is exported is not modelled, but it hides outer definitions in the whole body.
    fn export(&mut self, node: Node, items: &mut Vec<Item>) {
        let span = self.span(node);
        for export in self.imports(node) {
            let unseen = export.wildcard.then(|| UNSEEN_NAMES.into());
            let names: Vec<Name> =
                export.names.iter().map(|(_, alias)| alias.clone()).chain(unseen).collect();
            items.extend(
                names
                    .into_iter()
                    .map(|name| Item::Unsupported(Some(Ident { name, span }), span, "`export`".into())),
            );

            if export.wildcard {
                let after_imports =
                    items.iter().rposition(|item| matches!(item, Item::Import(_))).map_or(0, |last| last + 1);
                items.insert(after_imports, Item::Import(export));
            }
        }
    }

    fn imports(&mut self, node: Node) -> Vec<Import> {
        let clauses = children(node);
        clauses[1..].split(|child| child.kind() == ",").map(|clause| self.import(clause)).collect()
    }

    fn import(&mut self, clause: &[Node]) -> Import {
        let mut named: Vec<Node> = clause.iter().copied().filter(Node::is_named).collect();
        let selectors = match named.pop() {
            Some(last) if last.kind() == "namespace_selectors" => parts(last),
            last => last.into_iter().collect(),
        };

        let path = named.iter().map(|&name| self.ident(name)).collect();
        let mut import = Import { path, names: Vec::new(), wildcard: false };
        for selector in selectors {
            let name = selector.child_by_field_name("name").unwrap_or(selector);
            let alias = selector.child_by_field_name("alias").unwrap_or(name);
            match selector.kind() {
                "namespace_wildcard" => import.wildcard = true,
                _ => import.names.push((self.ident(name), self.ident(alias).name)),
            }
        }
        import
    }

    fn modifiers(&self, node: Node) -> Modifiers {
        let mut words = Vec::new();
        if !node.kind().ends_with("_definition") && !node.kind().ends_with("_declaration") {
            return Modifiers { words };
        }

        for child in children(node) {
            match child.kind() {
                "annotation" => {
                    let name = child.child_by_field_name("name").and_then(|name| self.path(name).pop());
                    words.extend(name.map(|name| format!("@{}", name.name)));
                }
                "modifiers" => {
                    let keyword = |word: Node| self.source(word).split('[').next().map(String::from);
                    words.extend(children(child).into_iter().filter_map(keyword));

                    let qualifier = self.source(child).split(['[', ']']).nth(1);
                    words.extend(qualifier.filter(|name| name.trim() != "this").map(|_| "qualified".into()));
                }
                "case" => words.push("case".into()),
                _ => {}
            }
        }
        Modifiers { words }
    }

    pub(super) fn template(&mut self, node: Node, name: Node, kind: TemplateKind) -> Template {
        let mut template = Template {
            name: self.ident(name),
            kind,
            modifiers: self.modifiers(node),
            type_params: Vec::new(),
            fields: Vec::new(),
            parents: Vec::new(),
            body: Vec::new(),
            unsupported: None,
        };
        let ignored = template.modifiers.has("@ignore");
        let mut param_lists = 0;

        for part in parts(node) {
            match part.kind() {
                "type_parameters" => template.type_params = self.type_params(part, &mut template.unsupported),
                "class_parameters" => {
                    param_lists += 1;
                    template.fields.extend(self.params(part, &mut template.unsupported).params);
                }
                "extends_clause" => {
                    template.parents = parts(part).into_iter().map(|ty| self.type_tree(ty)).collect()
                }
                "template_body" | "enum_body" if !ignored => template.body = self.items(part),
                _ => {}
            }
        }

        // An ignored class is still declared: it may extend a class whose subclasses must all be known.
        if ignored {
            template.unsupported = Some((template.name.span, "an ignored class".into()));
        } else if param_lists > 1
            || template.fields.iter().any(|field| field.by_name)
            || template.type_params.iter().any(|param| param.lower_bound.is_some())
        {
            template.unsupported = Some((template.name.span, "this kind of constructor".into()));
        } else if let Some(name) = self.own_equality(node) {
            template.unsupported = Some((name.span, format!("a class with its own `{}`", name.name)));
        }
        template
    }

    /// A member that changes which instances are equal. It does so even if it is ignored.
    fn own_equality(&self, template: Node) -> Option<Ident> {
        let members = parts(template.child_by_field_name("body")?);
        members
            .into_iter()
            .filter_map(|member| member.child_by_field_name("name").or(member.child_by_field_name("pattern")))
            .map(|name| self.ident(name))
            .find(|name| matches!(&*name.name, "equals" | "canEqual" | "hashCode" | "==" | "!="))
    }

    fn def(&mut self, node: Node, name: Node, is_val: bool) -> Item {
        let modifiers = self.modifiers(node);
        let result = node.child_by_field_name(if is_val { "type" } else { "return_type" });
        let body = node.child_by_field_name(if is_val { "value" } else { "body" });

        let mut def = Def {
            name: self.ident(name),
            is_val,
            modifiers,
            type_params: Vec::new(),
            param_lists: Vec::new(),
            result: result.map(|ty| self.type_tree(ty)),
            body: body.map(|body| self.expression(body)),
            span: self.span(node),
            header_end: 0,
            extension: None,
            unsupported: None,
        };

        self.add_parameters(&mut def, &parts(node));
        let header =
            parts(node).into_iter().rfind(|part| matches!(part.kind(), "type_parameters" | "parameters"));
        def.header_end = header.unwrap_or(name).end_byte() as u32;

        if let Some(doubt) = self.doubts.iter().find(|doubt| node.byte_range().contains(&doubt.start)) {
            let span = Span { start: doubt.start as u32, end: doubt.end as u32, ..def.span };
            def.unsupported =
                Some((span, "indentation that Scala 2 and Scala 3 read differently, without braces,".into()));
        }

        let is_procedure = def.result.is_none() && child_of_kind(node, "=").is_none();
        if is_procedure {
            def.result = Some(TypeTree { kind: TypeKind::Tuple(Vec::new()), span: def.name.span });
        }
        Item::Def(def)
    }

    /// Each method gets the type parameters and the receiver of the `extension` before its own.
    fn extension(&mut self, node: Node) -> Vec<Item> {
        let is_header = |part: &Node| matches!(part.kind(), "type_parameters" | "parameters");
        let (header, body): (Vec<Node>, Vec<Node>) = parts(node).into_iter().partition(is_header);

        let mut items = self.items_of(&body);
        for item in &mut items {
            let Item::Def(def) = item else { continue };
            let own = (std::mem::take(&mut def.type_params), std::mem::take(&mut def.param_lists));
            self.add_parameters(def, &header);

            let has_receiver = def.param_lists.first().is_some_and(|list| {
                !list.implicit && matches!(list.params.as_slice(), [receiver] if !receiver.by_name)
            });
            if !has_receiver || def.name.name.ends_with(':') {
                def.unsupported = Some((def.name.span, "this kind of extension".into()));
            }
            def.extension = Some(Extension { span: self.span(node), type_params: def.type_params.len() });
            def.type_params.extend(own.0);
            def.param_lists.extend(own.1);
        }
        items
    }

    fn alias(&mut self, node: Node, name: Node) -> Option<Item> {
        let mut unsupported = None;
        let type_params =
            child_of_kind(node, "type_parameters").map(|list| self.type_params(list, &mut unsupported));

        let is_bounded = type_params.iter().flatten().any(|param| param.lower_bound.is_some());
        let is_opaque = children(node).iter().any(|child| self.source(*child) == "opaque");
        let ty = node
            .child_by_field_name("type")
            .filter(|_| unsupported.is_none() && !is_opaque && !is_bounded)?;
        Some(Item::Alias(Alias {
            name: self.ident(name),
            type_params: type_params.unwrap_or_default(),
            ty: self.type_tree(ty),
        }))
    }
}
