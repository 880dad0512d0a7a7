//! Patterns and cases.

use margay_ir::Span;

use super::tree::Node;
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
            ("infix_pattern", _) => self.infix_pattern(node),
            ("alternative_pattern", parts) => PatternKind::Alternatives(self.patterns(parts)),
            _ => self
                .constant(node)
                .map_or_else(|| PatternKind::Unsupported(describe(node)), PatternKind::Constant),
        };
        Pattern { kind, span }
    }

    /// The grammar groups all of `a :: b :: c` to the left, and lets `x @` bind too tightly.
    fn infix_pattern(&mut self, node: Node) -> PatternKind {
        let (mut operands, mut operators, mut binder) = (Vec::new(), Vec::new(), None);
        let mut pending = vec![node];

        while let Some(next) = pending.pop() {
            match (next.kind(), parts(next).as_slice()) {
                ("infix_pattern", &[left, operator, right]) => {
                    operators.push(self.ident(operator));
                    pending.extend([right, left]);
                }
                ("capture_pattern", &[name, inner]) if operands.is_empty() && binder.is_none() => {
                    binder = Some(self.ident(name));
                    pending.push(inner);
                }
                ("capture_pattern" | "typed_pattern" | "alternative_pattern", _) => {
                    return PatternKind::Unsupported("this pattern without parentheses".into());
                }
                _ => operands.push(self.pattern(next)),
            }
        }

        let Some(operator) =
            operators.first().filter(|first| operators.iter().all(|other| other.name == first.name))
        else {
            return PatternKind::Unsupported("a pattern with different operators and no parentheses".into());
        };
        let join = |left: Pattern, right: Pattern| Pattern {
            span: Span { end: right.span.end, ..left.span },
            kind: PatternKind::Apply(vec![operator.clone()], vec![left, right]),
        };
        let whole = match operator.name.ends_with(':') {
            true => operands.into_iter().rev().reduce(|right, left| join(left, right)),
            false => operands.into_iter().reduce(join),
        };

        match (binder, whole) {
            (Some(name), Some(whole)) => PatternKind::Bind(name, Box::new(whole)),
            (_, whole) => whole.map_or(PatternKind::Wildcard, |whole| whole.kind),
        }
    }

    fn patterns(&mut self, nodes: &[Node]) -> Vec<Pattern> {
        nodes.iter().map(|&node| self.pattern(node)).collect()
    }
}
