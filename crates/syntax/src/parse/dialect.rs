//! Text that the grammar, which follows Scala 3, reads otherwise than Scala 2 does.

use super::tree::Node;
use super::{Parser, children};

impl<'a> Parser<'a> {
    /// Scala 2 replaces these before it looks for the end of a comment or a string.
    pub(super) fn refuse_unicode_escapes(&mut self, node: Node) {
        if self.is_scala_3 || !matches!(node.kind(), "comment" | "block_comment" | "string") {
            return;
        }

        let text = self.source(node);
        let is_plain_string = node.kind() == "string" && !text.starts_with("\"\"\"");
        let matters = |(at, _): (usize, &str)| {
            let is_escaped = text[..at].bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1;
            let is_delimiter = matches!(text.get(at + 2..at + 6), Some("005c" | "005C" | "0022"));
            !is_escaped && (is_delimiter || !is_plain_string)
        };
        if text.match_indices("\\u").any(matters) {
            self.error(node, "a `\\u` escape is not supported here; write the character itself");
        }
    }

    /// In Scala 2, a `{` on the line after an expression is an argument to it.
    pub(super) fn refuse_detached_argument(&mut self, previous: Node, next: Node) {
        if self.is_scala_3 || !self.source(next).starts_with('{') {
            return;
        }

        let gap = self.between(previous, next);
        let has_blank_line =
            gap.split_inclusive('\n').skip(1).any(|line| line.ends_with('\n') && line.trim().is_empty());
        if !has_blank_line && !gap.trim_start().starts_with(';') && can_take_argument(previous) {
            let advice = "Scala 2 reads this `{` as an argument to the line before; move it up, or put a `;` between them";
            self.error(children(next).first().copied().unwrap_or(next), advice);
        }
    }

    /// Whether `operator` starts a line where Scala 2 starts a new statement.
    pub(super) fn starts_statement(&self, left: Node, operator: Node) -> bool {
        if self.is_scala_3 || !self.between(left, operator).contains('\n') {
            return false;
        }

        let in_parentheses =
            std::iter::successors(operator.parent(), Node::parent).find_map(|outer| match outer.kind() {
                "parenthesized_expression" | "tuple_expression" | "arguments" | "guard" => Some(true),
                "block" | "case_block" | "template_body" => Some(false),
                _ => None,
            });
        in_parentheses != Some(true)
    }

    /// Whether the grammar has put statements together without braces, which Scala 2 does only after `=>`.
    pub(super) fn is_runaway_block(&self, block: Node) -> bool {
        !self.is_scala_3
            && block.parent().is_some_and(|parent| {
                parent.kind().ends_with("_definition") || parent.kind() == "if_expression"
            })
    }

    /// As in `a +: b :+ c`, which has no meaning.
    pub(super) fn refuse_mixed_associativity(&mut self, operator: Node, operands: [Node; 2]) {
        let own = self.source(operator);
        let inner = operands.into_iter().filter(|operand| operand.kind() == "infix_expression");
        let clashes = inner.filter_map(|operand| operand.child_by_field_name("operator")).any(|other| {
            let other = self.source(other);
            own.chars().next() == other.chars().next() && own.ends_with(':') != other.ends_with(':')
        });
        if clashes {
            self.error(operator, "left- and right-associative operators of one precedence need parentheses");
        }
    }

    fn between(&self, first: Node, second: Node) -> &'a str {
        self.text.get(self.span(first).end as usize..second.start_byte()).unwrap_or_default()
    }
}

/// Whether `statement` ends in something that an argument can follow.
fn can_take_argument(statement: Node) -> bool {
    let mut node = statement;
    loop {
        match node.kind() {
            "call_expression" => return true,
            "block" | "case_block" | "template_body" | "import_declaration" => return false,
            _ => {}
        }
        match children(node).last() {
            Some(&last) => node = last,
            None => return true,
        }
    }
}
