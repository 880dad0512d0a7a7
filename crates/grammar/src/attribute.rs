//! The [`Attribute`] trait and its registry.

use margay_ir::{Panicked, guarded};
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

/// Prunes or refines productions, by the labels of a non-terminal and the laws of an operator.
pub trait Attribute {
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

type Refine = fn(&NonTerminal, &Operator, Production, &mut dyn FnMut(Production)) -> Result<(), Panicked>;

/// An attribute as [`register_attribute!`](crate::register_attribute) enters it.
pub struct Registration {
    pub name: &'static str,
    pub documentation: &'static str,
    /// The package that defines it.
    pub origin: &'static str,
    /// Attributes refine in this order, so a later one sees the labels of an earlier one.
    pub order: u32,
    /// Without it a set of terms is not finite, so no experiment can turn it off.
    pub is_essential: bool,
    pub(crate) start: fn(&mut NonTerminal, &[Operator]) -> Result<(), Panicked>,
    pub(crate) refine: Refine,
}

impl Registration {
    #[doc(hidden)]
    pub const fn new<A: Attribute + Default>(
        name: &'static str,
        documentation: &'static str,
        origin: &'static str,
        order: u32,
    ) -> Self {
        Self {
            name,
            documentation,
            origin,
            order,
            is_essential: false,
            start: |start, operators| guarded(|| A::default().start(start, operators)),
            refine: |parent, operator, production, keep| {
                guarded(|| A::default().refine(parent, operator, production, keep))
            },
        }
    }

    #[doc(hidden)]
    pub const fn essential(self) -> Self {
        Self { is_essential: true, ..self }
    }

    pub(crate) fn blame(&self, Panicked(message): Panicked) -> ! {
        Panicked(format!("in the attribute `{}`: {message}", self.name)).resume()
    }
}

inventory::collect!(Registration);

/// Declares a unit struct and registers it as an attribute. Its doc comment is its manual.
#[macro_export]
macro_rules! register_attribute {
    ($(#[doc = $doc:literal])+ $type:ident, name = $name:literal, order = $order:expr $(, $marker:ident)?) => {
        $(#[doc = $doc])+
        #[derive(Default)]
        struct $type;

        $crate::inventory::submit! {
            $crate::Registration::new::<$type>($name, concat!($($doc, "\n"),+), env!("CARGO_PKG_NAME"), $order)
                $(.$marker())?
        }
    };
}

/// The attributes of an experiment, in the order they apply.
#[derive(Clone)]
pub struct Attributes(Vec<&'static Registration>);

impl Attributes {
    /// Every attribute that is linked in.
    pub fn linked() -> Self {
        inventory::iter::<Registration>().collect()
    }

    /// Those that pass `test`, and the essential ones.
    pub fn only(&self, test: impl Fn(&str) -> bool) -> Self {
        self.iter().filter(|entry| entry.is_essential || test(entry.name)).collect()
    }

    pub fn iter(&self) -> impl Iterator<Item = &'static Registration> {
        self.0.iter().copied()
    }
}

impl FromIterator<&'static Registration> for Attributes {
    fn from_iter<I: IntoIterator<Item = &'static Registration>>(attributes: I) -> Self {
        let mut attributes = Vec::from_iter(attributes);
        attributes.sort_by_key(|entry| (entry.order, entry.name));
        Self(attributes)
    }
}
