//! Types as they are written.

use super::tree::Node;
use super::{Parser, describe, parts};
use crate::ast::{TypeKind, TypeTree};

impl Parser<'_> {
    pub(super) fn type_tree(&self, node: Node) -> TypeTree {
        let kind = match (node.kind(), parts(node).as_slice()) {
            ("type_identifier" | "stable_type_identifier", _) => TypeKind::Named(self.path(node), Vec::new()),
            ("generic_type", &[name, args]) => TypeKind::Named(self.path(name), self.type_trees(args)),
            ("infix_type", &[left, name, right]) => {
                TypeKind::Named(self.path(name), vec![self.type_tree(left), self.type_tree(right)])
            }
            ("tuple_type", &[only]) | ("annotated_type", &[only, ..]) => return self.type_tree(only),
            ("tuple_type", _) => TypeKind::Tuple(self.type_trees(node)),
            ("function_type", &[params, result]) if params.kind() == "parameter_types" => {
                TypeKind::Function(self.type_trees(params), Box::new(self.type_tree(result)))
            }
            ("wildcard", _) => TypeKind::Wildcard,
            ("arguments", _) => TypeKind::Unsupported("an argument to a superclass".into()),
            _ => TypeKind::Unsupported(describe(node)),
        };
        TypeTree { kind, span: self.span(node) }
    }

    pub(super) fn type_trees(&self, list: Node) -> Vec<TypeTree> {
        parts(list).into_iter().map(|ty| self.type_tree(ty)).collect()
    }
}
