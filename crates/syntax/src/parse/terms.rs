//! Expressions.

use margay_ir::Span;

use super::tree::Node;
use super::{Parser, child_of_kind, children, describe, parts};
use crate::ast::{Ident, Item, Param, Term, TermKind};

impl Parser<'_> {
    /// A full expression, which turns the placeholders in it into the parameters of a lambda.
    pub(super) fn expression(&mut self, node: Node) -> Term {
        let is_placeholder = |node: &Node| node.kind() == "wildcard";
        if is_placeholder(&node)
            || (node.kind() == "ascription_expression" && parts(node).first().is_some_and(is_placeholder))
        {
            return self.operand(node);
        }

        let outer = std::mem::take(&mut self.placeholders);
        let term = self.operand(node);
        match std::mem::replace(&mut self.placeholders, outer) {
            params if params.is_empty() => term,
            params => Term { span: term.span, kind: TermKind::Lambda(params, Box::new(term)) },
        }
    }

    pub(super) fn field_expression(&mut self, node: Node, field: &str) -> Term {
        match node.children_by_field_name(field).find(Node::is_named) {
            Some(child) => self.expression(child),
            None => Term { kind: TermKind::Unsupported(describe(node)), span: self.span(node) },
        }
    }

    /// Statements without braces around them; `empty` is the place to blame if there are none.
    pub(super) fn statements(&mut self, nodes: &[Node], empty: Span) -> Term {
        let span = match (nodes.first(), nodes.last()) {
            (Some(&first), Some(&last)) => Span { start: self.span(first).start, ..self.span(last) },
            _ => empty,
        };

        match <[Item; 1]>::try_from(self.items_of(nodes)) {
            Ok([Item::Term(only)]) => only,
            Ok(other) => Term { kind: TermKind::Block(other.into()), span },
            Err(items) => Term { kind: TermKind::Block(items), span },
        }
    }

    fn operand(&mut self, node: Node) -> Term {
        let span = self.span(node);

        let kind = match (node.kind(), parts(node).as_slice()) {
            ("identifier" | "operator_identifier", _) => TermKind::Name(self.ident(node)),
            ("wildcard", _) => self.placeholder(node, None),
            ("ascription_expression", &[value, ty]) if value.kind() == "wildcard" => {
                self.placeholder(value, Some(ty))
            }
            ("ascription_expression", &[value, note]) if note.kind() == "annotation" => {
                return self.operand(value);
            }
            ("ascription_expression", &[value, ty]) => {
                TermKind::Ascribe(self.boxed(value), self.type_tree(ty))
            }
            ("parenthesized_expression", &[inner]) => return self.expression(inner),
            ("method_value", &[method, _]) => return self.operand(method),
            ("tuple_expression", parts) => TermKind::Tuple(self.expressions(parts)),
            ("block", _) => TermKind::Block(self.items(node)),
            ("indented_block", [_, _, ..]) if self.is_runaway_block(node) => {
                TermKind::Unsupported("this body, in an object whose brace has no space after it,".into())
            }
            ("indented_block", parts) => return self.statements(parts, span),
            ("case_block" | "indented_cases", _) => TermKind::Cases(self.cases(node)),
            ("match_expression", &[value, _]) if value.kind() == "match_expression" && !self.is_scala_3 => {
                TermKind::Unsupported("a `match` on a `match` without parentheses".into())
            }
            ("match_expression", &[value, cases]) => TermKind::Match(self.boxed(value), self.cases(cases)),
            ("field_expression" | "postfix_expression", &[value, name]) => {
                TermKind::Select(self.boxed(value), self.ident(name))
            }
            ("generic_function", &[function, types]) => {
                TermKind::TypeApply(self.boxed(function), self.type_trees(types))
            }
            ("call_expression", &[function, args]) => {
                TermKind::Apply(self.boxed(function), self.arguments(args))
            }
            // Scala takes the sign for a part of the literal: `- 1.abs` is 1.
            ("prefix_expression", &[value])
                if self.source(node).starts_with('-')
                    && self.source(value).starts_with(|first: char| first.is_ascii_digit())
                    && !value.kind().ends_with("_literal") =>
            {
                TermKind::Unsupported("a `-` apart from its number, before a method call,".into())
            }
            ("prefix_expression", &[value]) => {
                let operator = self.source(children(node)[0]);
                TermKind::Select(self.boxed(value), Ident { name: format!("unary_{operator}").into(), span })
            }
            ("infix_expression", &[left, operator, _]) if self.starts_statement(left, operator) => {
                let what = "an infix operator at the start of a line, outside parentheses,";
                return Term { kind: TermKind::Unsupported(what.into()), span: self.span(operator) };
            }
            ("infix_expression", &[left, operator, right]) => self.infix(left, operator, right, span),

            ("if_expression", &[condition, then, ref otherwise @ ..]) if otherwise.len() < 2 => TermKind::If(
                Box::new(self.expression(condition)),
                Box::new(self.expression(then)),
                otherwise.first().map(|&otherwise| Box::new(self.expression(otherwise))),
            ),

            ("lambda_expression", _) => self.lambda(node),
            _ => {
                self.constant(node).map_or_else(|| TermKind::Unsupported(describe(node)), TermKind::Constant)
            }
        };
        Term { kind, span }
    }

    fn boxed(&mut self, node: Node) -> Box<Term> {
        Box::new(self.operand(node))
    }

    fn expressions(&mut self, nodes: &[Node]) -> Vec<Term> {
        nodes.iter().map(|&node| self.expression(node)).collect()
    }

    fn arguments(&mut self, node: Node) -> Vec<Term> {
        match node.kind() {
            "arguments" => parts(node).into_iter().map(|part| self.argument(part)).collect(),
            "colon_argument" => vec![self.colon_argument(node)],
            _ => vec![self.operand(node)],
        }
    }

    fn argument(&mut self, node: Node) -> Term {
        match (node.kind(), parts(node).as_slice()) {
            ("assignment_expression", &[name, value]) if name.kind() == "identifier" => Term {
                kind: TermKind::Named(self.ident(name), Box::new(self.expression(value))),
                span: self.span(node),
            },
            _ => self.expression(node),
        }
    }

    /// What follows the colon in `xs.map: x =>`, or in `require:`.
    fn colon_argument(&mut self, node: Node) -> Term {
        match parts(node).as_slice() {
            &[block] => self.expression(block),
            _ => Term { kind: self.lambda(node), span: self.span(node) },
        }
    }

    fn placeholder(&mut self, node: Node, ty: Option<Node>) -> TermKind {
        let name = Ident { name: format!("_${}", node.start_byte()).into(), span: self.span(node) };
        self.placeholders.push(Param {
            name: name.clone(),
            ty: ty.map(|ty| self.type_tree(ty)),
            by_name: false,
            default: None,
        });
        TermKind::Name(name)
    }

    fn infix(&mut self, left: Node, operator: Node, right: Node, span: Span) -> TermKind {
        self.refuse_mixed_associativity(operator, [left, right]);
        let operator = self.ident(operator);
        let is_list = right.kind() == "tuple_expression";
        let (left, right) = (self.operand(left), self.operand(right));

        let (receiver, args) = match right.kind {
            _ if operator.name.ends_with(':') => (right, vec![left]),
            TermKind::Tuple(args) if is_list => (left, args),
            _ => (left, vec![right]),
        };
        TermKind::Apply(Box::new(Term { kind: TermKind::Select(Box::new(receiver), operator), span }), args)
    }

    fn lambda(&mut self, node: Node) -> TermKind {
        if child_of_kind(node, "implicit").is_some() {
            return TermKind::Unsupported("an implicit parameter of a lambda".into());
        }
        let Some(arrow) = children(node).into_iter().find(|child| matches!(child.kind(), "=>" | "⇒"))
        else {
            return TermKind::Unsupported("this kind of lambda".into());
        };
        let (header, body): (Vec<Node>, Vec<Node>) =
            parts(node).into_iter().partition(|part| part.start_byte() < arrow.start_byte());

        let params = match *header.as_slice() {
            [list] if list.kind() == "bindings" => {
                parts(list).into_iter().map(|binding| self.binding(binding)).collect()
            }
            [name, ref ty @ ..] if matches!(name.kind(), "identifier" | "wildcard") => {
                vec![self.param(name, ty.first().copied())]
            }
            _ => return TermKind::Unsupported("this kind of lambda".into()),
        };
        TermKind::Lambda(params, Box::new(self.statements(&body, self.span(node))))
    }

    fn binding(&self, node: Node) -> Param {
        let name = node.child_by_field_name("name").or_else(|| node.children().next()).unwrap_or(node);
        self.param(name, node.child_by_field_name("type"))
    }

    fn param(&self, name: Node, ty: Option<Node>) -> Param {
        Param { name: self.ident(name), ty: ty.map(|ty| self.type_tree(ty)), by_name: false, default: None }
    }
}
