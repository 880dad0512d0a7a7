//! The complete lists of names in the real libraries, whether they are modelled or not.
//!
//! Each line of a table has a path, the paths of its parents, its terms and its types. A path that ends in
//! `#` stands for the instances of a class. `scripts/list-standard-names` writes the standard table.

use std::sync::LazyLock;

use margay_ir::Name;

static LINES: LazyLock<Vec<Listing>> = LazyLock::new(|| {
    let tables = [include_str!("../../names/standard.tsv"), include_str!("../../names/libraries.tsv")];
    let mut lines: Vec<Listing> =
        tables.into_iter().flat_map(str::lines).filter_map(Listing::parse).collect();
    lines.sort_by_key(|line| line.path);
    lines
});

/// The members of one package, object or class.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Listing {
    pub path: &'static str,
    parents: &'static str,
    terms: &'static str,
    types: &'static str,
}

impl Listing {
    fn parse(line: &'static str) -> Option<Self> {
        let mut columns = line.split('\t');
        Some(Self {
            path: columns.next()?,
            parents: columns.next()?,
            terms: columns.next()?,
            types: columns.next()?,
        })
    }

    pub fn of(path: &str) -> Option<Self> {
        LINES.binary_search_by_key(&path, |line| line.path).ok().map(|position| LINES[position])
    }

    /// This class, and all that it extends.
    fn lineage(self) -> Vec<Listing> {
        let (mut lineage, mut next) = (vec![self], 0);
        while let Some(heir) = lineage.get(next).copied() {
            for parent in heir.parents.split(' ').filter_map(Listing::of) {
                if lineage.iter().all(|known| known.path != parent.path) {
                    lineage.push(parent);
                }
            }
            next += 1;
        }
        lineage
    }

    pub fn extends(self, path: &str) -> bool {
        self.lineage().iter().any(|ancestor| ancestor.path == path)
    }

    pub fn has_term(self, name: &str) -> bool {
        self.lineage().iter().any(|line| has_word(line.terms, name))
    }

    pub fn has_type(self, name: &str) -> bool {
        self.lineage().iter().any(|line| has_word(line.types, name))
    }

    /// For suggestions.
    pub fn names(self) -> impl Iterator<Item = Name> {
        let words = |line: Listing| line.terms.split(' ').chain(line.types.split(' '));
        self.lineage().into_iter().flat_map(words).map(Name::from)
    }
}

fn has_word(words: &str, word: &str) -> bool {
    words.contains(word) && words.split(' ').any(|own| own == word)
}

#[cfg(test)]
mod tests {
    use super::Listing;

    #[test]
    fn a_class_has_what_it_inherits() {
        let list = Listing::of("scala.collection.immutable.List#").unwrap();
        assert!(["::", "maxByOption", "andThen", "eq", "=="].iter().all(|name| list.has_term(name)));
        assert!(!list.has_term("revers") && !list.has_term("content"));
        assert!(Listing::of("scala.App#").unwrap().extends("scala.DelayedInit#"));
    }
}
