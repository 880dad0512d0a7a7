//! Type parameters and value parameters.

use margay_ir::Span;

use super::tree::Node;
use super::{Parser, child_of_kind, describe, parts};
use crate::ast::{Def, Param, ParamList, TypeParamTree};

type Unsupported = Option<(Span, String)>;

impl Parser<'_> {
    /// Gives `def` the parameter lists among `nodes`.
    pub(super) fn add_parameters(&mut self, def: &mut Def, nodes: &[Node]) {
        for &part in nodes {
            match part.kind() {
                "type_parameters" => def.type_params.extend(self.type_params(part, &mut def.unsupported)),
                "parameters" => def.param_lists.push(self.params(part, &mut def.unsupported)),
                _ => {}
            }
        }
    }

    pub(super) fn type_params(&self, list: Node, unsupported: &mut Unsupported) -> Vec<TypeParamTree> {
        let mut params: Vec<TypeParamTree> = Vec::new();

        for part in parts(list) {
            let is_covariant = list.kind() == "covariant_type_parameter";
            match (part.kind(), parts(part).as_slice(), params.last_mut()) {
                ("identifier", ..) => {
                    params.push(TypeParamTree { name: self.ident(part), is_covariant, lower_bound: None })
                }
                ("covariant_type_parameter", ..) => params.extend(self.type_params(part, unsupported)),
                ("lower_bound", &[bound], Some(param)) if bound.kind() == "type_identifier" => {
                    param.lower_bound = Some(self.ident(bound))
                }
                ("annotation", ..) => {}
                (kind, ..) => {
                    unsupported.get_or_insert((self.span(part), describe(part)));
                    if kind == "contravariant_type_parameter" {
                        params.extend(self.type_params(part, unsupported));
                    }
                }
            }
        }
        params
    }

    pub(super) fn params(&mut self, node: Node, unsupported: &mut Unsupported) -> ParamList {
        let mut params = Vec::new();
        for part in parts(node) {
            let (Some(name), Some(mut ty)) =
                (part.child_by_field_name("name"), part.child_by_field_name("type"))
            else {
                unsupported.get_or_insert((self.span(part), "a parameter without a name or a type".into()));
                continue;
            };
            if child_of_kind(part, "var").is_some() {
                unsupported.get_or_insert((self.span(part), "`var`".into()));
            }
            // Such an argument is evaluated anew at each use.
            if child_of_kind(part, "inline_modifier").is_some() {
                unsupported.get_or_insert((self.span(part), "an `inline` parameter".into()));
            }

            let by_name = ty.kind() == "lazy_parameter_type";
            if by_name {
                ty = ty.child_by_field_name("type").unwrap_or(ty);
            }
            let default = part.child_by_field_name("default_value").map(|default| self.expression(default));
            params.push(Param { name: self.ident(name), ty: Some(self.type_tree(ty)), by_name, default });
        }

        let implicit = child_of_kind(node, "implicit").or_else(|| child_of_kind(node, "using")).is_some();
        ParamList { params, implicit }
    }
}
