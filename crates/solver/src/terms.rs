//! First-order terms, shared and lightly simplified, independent of any solver.

use indexmap::IndexSet;
use num_bigint::BigInt;
use rustc_hash::FxBuildHasher;

use crate::sorts::{Sort, SortId, Sorts};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arith {
    Add,
    Sub,
    Mul,
    /// Euclidean on integers; signed and truncating on bit vectors.
    Div,
    /// Euclidean on integers; with the dividend's sign on bit vectors.
    Rem,
    Lt,
    Le,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    ShiftRightUnsigned,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Truth(bool),
    /// An integer, or a bit vector read as unsigned.
    Number(BigInt),
    /// An uninterpreted constant or function.
    Symbol(u32),
    Not,
    And,
    Or,
    Ite,
    Eq,
    Arith(Arith),
    /// To the width of the term's sort; `true` extends the sign.
    Resize(bool),
    /// A bit vector as an unsigned integer.
    ToInteger,
    ToBits,
    Construct(usize),
    Test(usize),
    Select(usize, usize),
    EmptySet,
    /// `set, element`, like `Member`.
    Insert,
    Member,
    Union,
    Intersection,
    Difference,
    ConstantArray,
    Read,
    Write,
    EmptyText,
    Character,
    Concat,
    Length,
    CharacterAt,
    ToReal,
    /// The greatest integer that is not above a real number.
    Floor,
    Float(FloatOp),
}

/// An operation of IEEE 754, which rounds to the nearest number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FloatOp {
    FromBits,
    FromSigned,
    Add,
    Sub,
    Mul,
    Div,
    Sqrt,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Node {
    pub head: Head,
    pub args: Box<[Term]>,
    pub sort: SortId,
}

pub struct Terms {
    nodes: IndexSet<Node, FxBuildHasher>,
    /// For each term, how many factors it has when it is multiplied out.
    degrees: Vec<u32>,
    pub sorts: Sorts,
    symbols: u32,
}

impl std::ops::Index<Term> for Terms {
    type Output = Node;

    fn index(&self, term: Term) -> &Node {
        &self.nodes[term.0 as usize]
    }
}

impl Term {
    pub const FALSE: Term = Term(0);
    pub const TRUE: Term = Term(1);
}

impl Terms {
    pub fn new() -> Self {
        let mut terms =
            Self { nodes: IndexSet::default(), degrees: Vec::new(), sorts: Sorts::new(), symbols: 0 };
        terms.make(Head::Truth(false), &[], SortId::BOOL);
        terms.make(Head::Truth(true), &[], SortId::BOOL);
        terms
    }

    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    pub fn make(&mut self, head: Head, args: &[Term], sort: SortId) -> Term {
        let degrees = args.iter().map(|&arg| self.degree(arg));
        let degree = match head {
            Head::Arith(Arith::Mul) if sort == SortId::INTEGER => degrees.fold(0, u32::saturating_add),
            _ => degrees.max().unwrap_or(1),
        };

        let (index, is_new) = self.nodes.insert_full(Node { head, args: args.into(), sort });
        if is_new {
            self.degrees.push(degree);
        }
        Term(index as u32)
    }

    pub fn degree(&self, term: Term) -> u32 {
        self.degrees[term.0 as usize]
    }

    pub fn sort(&self, term: Term) -> SortId {
        self[term].sort
    }

    pub fn new_symbol(&mut self) -> Head {
        self.symbols += 1;
        Head::Symbol(self.symbols)
    }

    pub fn fresh(&mut self, sort: SortId) -> Term {
        let symbol = self.new_symbol();
        self.make(symbol, &[], sort)
    }

    pub fn number(&mut self, value: impl Into<BigInt>, sort: SortId) -> Term {
        let value = match self.sorts[sort] {
            Sort::Bits(width) => value.into() & ((BigInt::from(1) << width) - 1),
            Sort::Real => {
                let whole = self.number(value, SortId::INTEGER);
                return self.make(Head::ToReal, &[whole], sort);
            }
            _ => value.into(),
        };
        self.make(Head::Number(value), &[], sort)
    }

    pub fn not(&mut self, term: Term) -> Term {
        match self[term].head {
            Head::Truth(truth) => truth_term(!truth),
            Head::Not => self[term].args[0],
            _ => self.make(Head::Not, &[term], SortId::BOOL),
        }
    }

    pub fn and(&mut self, a: Term, b: Term) -> Term {
        match (a, b) {
            (Term::FALSE, _) | (_, Term::FALSE) => Term::FALSE,
            (Term::TRUE, other) | (other, Term::TRUE) => other,
            _ if a == b => a,
            _ if self.contradicts(a, b) => Term::FALSE,
            _ => self.make(Head::And, &[a, b], SortId::BOOL),
        }
    }

    /// Whether the last conjunct of `guard` is the opposite of `condition`, as at the end of a full match.
    fn contradicts(&self, guard: Term, condition: Term) -> bool {
        let last = if self[guard].head == Head::And { self[guard].args[1] } else { guard };
        let negates = |a: Term, b: Term| self[a].head == Head::Not && self[a].args[0] == b;
        negates(last, condition) || negates(condition, last)
    }

    pub fn or(&mut self, a: Term, b: Term) -> Term {
        match (a, b) {
            (Term::TRUE, _) | (_, Term::TRUE) => Term::TRUE,
            (Term::FALSE, other) | (other, Term::FALSE) => other,
            _ if a == b => a,
            _ => self.make(Head::Or, &[a, b], SortId::BOOL),
        }
    }

    pub fn implies(&mut self, a: Term, b: Term) -> Term {
        let unless = self.not(a);
        self.or(unless, b)
    }

    pub fn ite(&mut self, condition: Term, then: Term, otherwise: Term) -> Term {
        match (condition, then, otherwise) {
            (Term::TRUE, ..) => then,
            (Term::FALSE, ..) => otherwise,
            _ if then == otherwise => then,
            (_, _, Term::FALSE) => self.and(condition, then),
            (_, Term::TRUE, _) => self.or(condition, otherwise),
            (_, _, Term::TRUE) => self.implies(condition, then),
            _ => self.make(Head::Ite, &[condition, then, otherwise], self.sort(then)),
        }
    }

    pub fn eq(&mut self, a: Term, b: Term) -> Term {
        match (&self[a].head, &self[b].head) {
            _ if a == b => Term::TRUE,
            (Head::Number(_), Head::Number(_)) => Term::FALSE,
            (Head::Construct(this), Head::Construct(that)) if this != that => Term::FALSE,
            (Head::Truth(truth), _) => {
                if *truth {
                    b
                } else {
                    self.not(b)
                }
            }
            (_, Head::Truth(_)) => self.eq(b, a),
            _ => self.make(Head::Eq, &[a.min(b), a.max(b)], SortId::BOOL),
        }
    }

    pub fn arith(&mut self, op: Arith, a: Term, b: Term) -> Term {
        if let (Head::Number(x), Head::Number(y), SortId::INTEGER) =
            (&self[a].head, &self[b].head, self.sort(a))
        {
            const LARGEST_FOLDED: u64 = 1 << 12;
            match op {
                Arith::Lt => return truth_term(x < y),
                Arith::Le => return truth_term(x <= y),
                Arith::Add => return self.number(x + y, SortId::INTEGER),
                Arith::Sub => return self.number(x - y, SortId::INTEGER),
                Arith::Mul if x.bits() + y.bits() < LARGEST_FOLDED => {
                    return self.number(x * y, SortId::INTEGER);
                }
                _ => {}
            }
        }

        let sort = if matches!(op, Arith::Lt | Arith::Le) { SortId::BOOL } else { self.sort(a) };
        self.make(Head::Arith(op), &[a, b], sort)
    }

    pub fn negate(&mut self, term: Term) -> Term {
        let zero = self.number(0, self.sort(term));
        self.arith(Arith::Sub, zero, term)
    }

    pub fn test(&mut self, variant: usize, value: Term) -> Term {
        match self[value].head {
            Head::Construct(built) => truth_term(built == variant),
            _ if self.sorts.variants(self.sort(value)).len() == 1 => Term::TRUE,
            _ if self.sorts.variants(self.sort(value)).len() == 2 && variant == 1 => {
                let other = self.test(0, value);
                self.not(other)
            }
            _ => self.make(Head::Test(variant), &[value], SortId::BOOL),
        }
    }

    pub fn select(&mut self, variant: usize, field: usize, value: Term) -> Term {
        if self[value].head == Head::Construct(variant) {
            return self[value].args[field];
        }
        let sort = self.sorts.variants(self.sort(value))[variant][field];
        self.make(Head::Select(variant, field), &[value], sort)
    }

    /// A selection of each field of one variant.
    pub fn fields(&mut self, variant: usize, value: Term) -> Vec<Term> {
        let count = self.sorts.variants(self.sort(value))[variant].len();
        (0..count).map(|field| self.select(variant, field, value)).collect()
    }

    pub fn read(&mut self, array: Term, key: Term) -> Term {
        match (&self[array].head, &*self[array].args, self.sorts[self.sort(array)]) {
            (Head::ConstantArray, &[value], _) => value,
            (Head::Write, &[_, written, value], _) if written == key => value,
            (_, _, Sort::Array(_, range)) => self.make(Head::Read, &[array, key], range),
            _ => self.make(Head::Member, &[array, key], SortId::BOOL),
        }
    }
}

fn truth_term(truth: bool) -> Term {
    if truth { Term::TRUE } else { Term::FALSE }
}
