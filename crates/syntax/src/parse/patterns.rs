//! Patterns and cases.

use margay_ir::Span;
use tree_sitter::Node;

use super::{Parser, children, describe, parts};
use crate::ast::{Case, Pattern, PatternKind};

impl Parser<'_> {
    pub(super) fn cases(&mut self, block: Node) -> Vec<Case> {
        parts(block).into_iter().filter_map(|clause| self.case(clause)).collect()
    }

    fn case(&mut self, clause: Node) -> Option<Case> {
        let all = children(clause);
        let arrow = all.iter().position(|child| matches!(child.kind(), "=>" | "⇒"));
        let (Some(pattern), Some(arrow)) = (clause.child_by_field_name("pattern"), arrow) else {
            self.error(clause, "syntax error: expected `case pattern => result`");
            return None;
        };

        let guard = all.iter().find(|child| child.kind() == "guard");
        let statements: Vec<Node> = all[arrow + 1..].iter().copied().filter(Node::is_named).collect();
        Some(Case {
            end: self.span(*statements.last().unwrap_or(&all[arrow])).end,
            pattern: Pattern { span: self.span(pattern), ..self.pattern(pattern) },
            guard: guard.map(|&guard| self.field_expression(guard, "condition")),
            body: self.statements(
                &statements,
                Span { start: all[arrow].end_byte() as u32, ..self.span(all[arrow]) },
            ),
        })
    }

    pub(super) fn pattern(&mut self, node: Node) -> Pattern {
        let span = self.span(node);
        let bind = |name, kind| PatternKind::Bind(name, Box::new(Pattern { kind, span }));

        let kind = match (node.kind(), parts(node).as_slice()) {
            ("wildcard", _) => PatternKind::Wildcard,
            ("identifier", _) if self.source(node).starts_with(|c: char| c.is_lowercase() || c == '_') => {
                bind(self.ident(node), PatternKind::Wildcard)
            }
            ("identifier" | "stable_identifier", _) => PatternKind::Stable(self.path(node)),
            ("capture_pattern", &[name, inner]) => {
                PatternKind::Bind(self.ident(name), Box::new(self.pattern(inner)))
            }
            ("typed_pattern", &[name, ty]) if name.kind() == "wildcard" => {
                PatternKind::Typed(self.type_tree(ty))
            }
            ("typed_pattern", &[name, ty]) if name.kind() == "identifier" => {
                bind(self.ident(name), PatternKind::Typed(self.type_tree(ty)))
            }
            ("tuple_pattern", &[only]) => return self.pattern(only),
            ("tuple_pattern", parts) => PatternKind::Tuple(self.patterns(parts)),
            ("case_class_pattern", [name, parts @ ..]) => {
                PatternKind::Apply(self.path(*name), self.patterns(parts))
            }
            ("infix_pattern", &[left, name, right]) => {
                PatternKind::Apply(self.path(name), self.patterns(&[left, right]))
            }
            ("alternative_pattern", parts) => PatternKind::Alternatives(self.patterns(parts)),
            _ => self
                .constant(node)
                .map_or_else(|| PatternKind::Unsupported(describe(node)), PatternKind::Constant),
        };
        Pattern { kind, span }
    }

    fn patterns(&mut self, nodes: &[Node]) -> Vec<Pattern> {
        nodes.iter().map(|&node| self.pattern(node)).collect()
    }
}
