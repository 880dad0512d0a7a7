//! `import` and `export`.

use super::{Parsed, Parser};
use crate::ast::{Dialect, Import, Item};
use crate::lexer::Kind;
use crate::limits::MOST_IMPORTS;

impl Parser<'_> {
    pub(super) fn imports(&mut self, items: &mut Vec<Item>) -> Parsed<()> {
        let item = if self.kind == Kind::Import { Item::Import } else { Item::Export };
        if self.kind == Kind::Export && self.peek().is_name() {
            self.shows(Dialect::Scala3);
        }
        self.imports += 1;
        self.check_limit(self.imports, MOST_IMPORTS, "imports in one file", self.position)?;

        let start = self.start();
        self.advance();
        let mut clauses = self.separated(Kind::Comma, Self::import_clause)?;
        clauses[0].span.start = start;
        items.extend(clauses.into_iter().map(item));
        Ok(())
    }

    fn import_clause(&mut self) -> Parsed<Import> {
        let (first, start) = (self.position, self.start());
        let mut import = Import {
            path: Vec::new(),
            names: Vec::new(),
            wildcard: false,
            givens: false,
            span: self.span_at(first),
        };

        while (self.kind.is_name() || matches!(self.kind, Kind::This | Kind::Super))
            && self.peek() == Kind::Dot
        {
            import.path.push(self.take_as_ident());
            self.advance();
        }
        self.check_count(import.path.len(), first)?;

        if self.kind == Kind::OpenBrace {
            self.enclosed_list(|parser| {
                parser.skip_newlines();
                parser.import_selector(&mut import, true)
            })?;
        } else {
            self.import_selector(&mut import, false)?;
        }
        Ok(Import { span: self.span_from(start), ..import })
    }

    fn import_selector(&mut self, import: &mut Import, is_in_braces: bool) -> Parsed<()> {
        let is_renamed = self.peek() == Kind::Arrow || self.is_word_at(self.position + 1, "as");
        if self.is_word("*") && !is_renamed {
            // Without an option of the compiler, Scala 2 looks for a member of this name.
            self.shows(Dialect::Scala3);
            self.kind = Kind::Underscore;
        }
        if self.skip(Kind::Underscore) {
            import.wildcard = true;
            return Ok(());
        }
        if self.skip(Kind::Given) {
            self.shows(Dialect::Scala3);
            import.givens = true;
            if self.kind.starts_type() {
                self.discard(Self::infix_type)?;
            }
            return Ok(());
        }

        let name = self.ident()?;
        if self.is_word("as") {
            self.shows(Dialect::Scala3);
        } else if !(is_in_braces && self.kind == Kind::Arrow) {
            import.names.push((name.clone(), name.name));
            return Ok(());
        }
        self.advance_joining();
        let alias = if self.kind == Kind::Underscore { self.take_as_ident() } else { self.ident()? };
        import.names.push((name, alias.name));
        Ok(())
    }
}
