//! The [`Attribute`] trait and its registry.

use smallvec::SmallVec;

use crate::Operator;

/// The key under which an attribute keeps a number on non-terminals. It is made from a name alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Label(u64);

impl Label {
    pub const fn named(name: &str) -> Self {
        // FNV-1a, which is simple enough to run at compile time.
        let (mut hash, mut index) = (0xcbf2_9ce4_8422_2325_u64, 0);
        while index < name.len() {
            hash = (hash ^ name.as_bytes()[index] as u64).wrapping_mul(0x100_0000_01b3);
            index += 1;
        }
        Self(hash)
    }
}

/// A type, with what attributes ask of its terms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct NonTerminal {
    /// The position of the type in its grammar.
    pub ty: usize,
    labels: SmallVec<[(Label, u32); 5]>,
}

impl NonTerminal {
    pub(crate) fn plain(ty: usize) -> Self {
        Self { ty, labels: SmallVec::new() }
    }

    pub fn get(&self, label: Label) -> Option<u32> {
        self.labels.iter().find(|(own, _)| *own == label).map(|&(_, value)| value)
    }

    pub fn set(&mut self, label: Label, value: u32) {
        match self.labels.binary_search_by_key(&label, |&(own, _)| own) {
            Ok(index) => self.labels[index].1 = value,
            Err(index) => self.labels.insert(index, (label, value)),
        }
    }
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Production {
    /// The position of the operator in its grammar.
    pub operator: usize,
    pub operands: Vec<NonTerminal>,
}

pub trait Attribute: Sync {
    /// Labels the start symbol of a grammar that has these operators.
    fn start(&self, _start: &mut NonTerminal, _operators: &[Operator]) {}

    /// Passes to `keep` the productions that replace one production of `parent`: none, itself, or several.
    fn refine(
        &self,
        parent: &NonTerminal,
        operator: &Operator,
        production: Production,
        keep: &mut dyn FnMut(Production),
    );
}

/// An attribute as [`register_attribute!`](crate::register_attribute) enters it.
pub struct Registration {
    pub name: &'static str,
    pub documentation: &'static str,
    /// Attributes refine in this order, so a later one sees the labels of an earlier one.
    pub order: u32,
    pub attribute: &'static dyn Attribute,
}

inventory::collect!(Registration);

/// Declares a unit struct and registers it as an attribute. Its doc comment is its manual.
#[macro_export]
macro_rules! register_attribute {
    ($(#[doc = $doc:literal])+ $type:ident, name = $name:literal, order = $order:expr) => {
        $(#[doc = $doc])+
        struct $type;

        $crate::inventory::submit! {
            $crate::Registration { name: $name, documentation: concat!($($doc, "\n"),+), order: $order, attribute: &$type }
        }
    };
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum AttributeError {
    #[error("there is no attribute `{0}`")]
    Unknown(String),
    #[error("the `size` attribute cannot be left out: it is what makes a set of terms finite")]
    SizeMissing,
}

/// The attributes of an experiment, in the order they apply.
#[derive(Clone)]
pub struct Attributes(Vec<&'static Registration>);

impl Attributes {
    pub fn all() -> Self {
        let mut all: Vec<_> = inventory::iter::<Registration>().collect();
        all.sort_by_key(|entry| (entry.order, entry.name));
        Self(all)
    }

    pub fn named(names: &[&str]) -> Result<Self, AttributeError> {
        let Self(mut chosen) = Self::all();
        if let Some(unknown) = names.iter().find(|name| chosen.iter().all(|entry| entry.name != **name)) {
            return Err(AttributeError::Unknown(unknown.to_string()));
        }

        chosen.retain(|entry| names.contains(&entry.name));
        if names.contains(&"size") { Ok(Self(chosen)) } else { Err(AttributeError::SizeMissing) }
    }

    pub fn without(&self, name: &str) -> Self {
        Self(self.iter().filter(|entry| entry.name != name || name == "size").collect())
    }

    pub fn iter(&self) -> impl Iterator<Item = &'static Registration> {
        self.0.iter().copied()
    }
}
