//! XML literals, each of which is one token.

use super::Lexer;
use crate::names::is_name_start;

/// What starts and what ends each kind of node that holds no markup.
const UNPARSED: [(&str, &str); 4] =
    [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>"), ("<xml:unparsed", "</xml:unparsed>")];

impl Lexer<'_> {
    /// Moves over an XML literal, if one starts here.
    pub(super) fn xml(&mut self) -> bool {
        let is_after_gap = self.at == 0 || self.text[..self.at].ends_with([' ', '\t', '\n', '{', '(', '>']);
        if !self.expects_xml || !is_after_gap || !starts_node(self.rest()) {
            return false;
        }

        let (start, tokens, comments) = (self.at, self.lexed.tokens.len(), self.lexed.comments.len());
        let place = (self.last_end, self.measured_to, self.line, self.indentation);
        let is_xml = self.xml_nodes().is_some();

        self.lexed.tokens.truncate(tokens);
        (self.last_end, self.measured_to, self.line, self.indentation) = place;
        if !is_xml {
            self.lexed.comments.truncate(comments);
            (self.at, self.expects_xml) = (start, false);
        }
        is_xml
    }

    /// One node, and those that follow it with only white space between.
    fn xml_nodes(&mut self) -> Option<()> {
        let mut open_elements = 0_usize;
        loop {
            if let Some((_, end)) = UNPARSED.iter().find(|(start, _)| self.rest().starts_with(start)) {
                self.at += self.rest().find(end)? + end.len();
            } else if self.skip("</") {
                self.at += self.rest().find('>')? + 1;
                open_elements = open_elements.checked_sub(1)?;
            } else if self.skip("<") {
                open_elements += usize::from(self.xml_tag_opens()?);
            } else if !self.skip("{{") {
                self.peek()?;
                self.embedded_block().then_some(())?;
            }

            if open_elements > 0 {
                self.skip_while(|next| !matches!(next, '<' | '{'));
            } else if starts_node(self.rest().trim_ascii_start()) {
                self.skip_while(|next| next.is_ascii_whitespace());
            } else {
                return Some(());
            }
        }
    }

    /// Moves to the end of a tag, and says whether it is `<a>` and not `<a/>`.
    fn xml_tag_opens(&mut self) -> Option<bool> {
        loop {
            self.skip_while(|next| next.is_alphanumeric() || next.is_whitespace() || "_-.:=".contains(next));
            match self.peek()? {
                '{' => self.embedded_block().then_some(())?,
                quote @ ('"' | '\'') => self.at += self.rest()[1..].find(quote)? + 2,
                _ if self.skip("/>") => return Some(false),
                _ => return self.skip(">").then_some(true),
            }
        }
    }
}

fn starts_node(text: &str) -> bool {
    let is_start = |first: char| matches!(first, '!' | '?') || (first != '$' && is_name_start(first));
    text.strip_prefix('<').is_some_and(|after| after.starts_with(is_start))
}
