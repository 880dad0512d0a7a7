//! Terms. Each is stored once, so that equal terms have equal numbers.

use std::cmp::Ordering;

use indexmap::IndexSet;
use margay_ir::{ClassId, FunId, Literal, Op, Program, Type, Types};
use num_bigint::BigInt;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

type Table<T> = IndexSet<T, FxBuildHasher>;

pub type Args = SmallVec<[Term; 4]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term(u32);

/// A type in which each class stands for its whole hierarchy.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Sort(u32);

/// A function with its type arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Callee(pub FunId, u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Head {
    Var(u32),
    Truth(bool),
    /// The position of its value in a table, as with `Constant`, `Other` and `Closure`.
    Number(u32),
    /// A string, a `Double` or `()`.
    Constant(u32),
    /// What stands for the value of code that fails.
    Undefined,
    New(ClassId),
    Tuple,
    Field(ClassId, usize),
    Project(usize),
    Is(ClassId),
    Not,
    And,
    Or,
    If,
    Eq,
    Lt,
    /// Of any number of operands, as is `Product`. Both wrap if their sort does.
    Sum,
    Product,
    /// The number of constructors in a value.
    Size,
    /// An operator of which little is known but that it is a function.
    Other(u32),
    /// A lambda. Its arguments are the terms that it captures.
    Closure(u32),
    Apply,
    Call(Callee),
}

/// The code of a closure. Its body has no other variables than these.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Code {
    pub params: Args,
    pub captures: Args,
    pub body: Term,
}

#[derive(PartialEq, Eq, Hash)]
struct Node {
    head: Head,
    sort: Sort,
    args: Args,
}

pub struct Terms<'a> {
    pub program: &'a Program,
    nodes: Table<Node>,
    sizes: Vec<u32>,
    sorts: Table<Type>,
    numbers: Table<BigInt>,
    constants: Table<Literal>,
    ops: Table<Op>,
    type_arguments: Table<Types>,
    codes: Table<Code>,
    pub(super) is_algebraic: FxHashMap<ClassId, bool>,
    pub(super) opened: FxHashMap<Term, (Args, Term)>,
    temporaries: u32,
    /// How many terms were asked for. The search measures its effort by it.
    pub work: u64,
}

impl Term {
    pub const FALSE: Term = Term(0);
    pub const TRUE: Term = Term(1);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl From<bool> for Term {
    fn from(truth: bool) -> Self {
        if truth { Term::TRUE } else { Term::FALSE }
    }
}

impl Sort {
    pub const BOOLEAN: Sort = Sort(0);
    pub const BIG_INT: Sort = Sort(1);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl<'a> Terms<'a> {
    /// In nodes. Work on a larger term is given up, as it would take too long.
    pub const LARGEST: usize = 3000;

    pub fn new(program: &'a Program) -> Self {
        let mut terms = Self {
            program,
            nodes: Table::default(),
            sizes: Vec::new(),
            sorts: Table::from_iter([Type::Boolean, Type::BigInt]),
            numbers: Table::default(),
            constants: Table::default(),
            ops: Table::default(),
            type_arguments: Table::default(),
            codes: Table::default(),
            is_algebraic: FxHashMap::default(),
            opened: FxHashMap::default(),
            temporaries: u32::MAX,
            work: 0,
        };

        terms.node(Head::Truth(false), &[], Sort::BOOLEAN);
        terms.node(Head::Truth(true), &[], Sort::BOOLEAN);
        terms
    }

    /// The term as it is given. [`Terms::make`] simplifies it first.
    pub(super) fn node(&mut self, head: Head, args: &[Term], sort: Sort) -> Term {
        let (index, is_new) = self.nodes.insert_full(Node { head, sort, args: args.into() });

        if is_new {
            self.sizes.push(args.iter().fold(1, |size, arg| size.saturating_add(self.sizes[arg.index()])));
        }
        self.work += 1;
        Term(index as u32)
    }

    pub fn head(&self, term: Term) -> Head {
        self.nodes[term.index()].head
    }

    pub fn args(&self, term: Term) -> Args {
        self.nodes[term.index()].args.clone()
    }

    pub fn parts(&self, term: Term) -> (Head, &[Term]) {
        let node = &self.nodes[term.index()];
        (node.head, &node.args)
    }

    pub fn sort(&self, term: Term) -> Sort {
        self.nodes[term.index()].sort
    }

    pub fn size(&self, term: Term) -> usize {
        self.sizes[term.index()] as usize
    }

    pub fn ty(&self, sort: Sort) -> &Type {
        &self.sorts[sort.index()]
    }

    pub fn type_of(&self, term: Term) -> &Type {
        self.ty(self.sort(term))
    }

    pub fn sort_for(&mut self, ty: &Type) -> Sort {
        Sort(self.sorts.insert_full(self.program.erase(ty)).0 as u32)
    }

    pub fn var(&mut self, index: u32, sort: Sort) -> Term {
        self.node(Head::Var(index), &[], sort)
    }

    /// A variable that no term has yet, and that no goal gets by itself.
    pub fn temporary(&mut self, sort: Sort) -> Term {
        self.temporaries -= 1;
        self.var(self.temporaries, sort)
    }

    pub fn is_var(&self, term: Term) -> bool {
        matches!(self.head(term), Head::Var(_))
    }

    pub fn is_call(&self, term: Term) -> bool {
        matches!(self.head(term), Head::Call(_))
    }

    /// Whether the outermost part of its value is plain to see.
    pub fn is_constructed(&self, term: Term) -> bool {
        matches!(
            self.head(term),
            Head::New(_) | Head::Tuple | Head::Number(_) | Head::Constant(_) | Head::Truth(_)
        )
    }

    /// `value`, wrapped to fit `sort`.
    pub fn number(&mut self, value: BigInt, sort: Sort) -> Term {
        let index = self.numbers.insert_full(self.wrapped(value, sort)).0;
        self.node(Head::Number(index as u32), &[], sort)
    }

    pub(super) fn wrapped(&self, value: BigInt, sort: Sort) -> BigInt {
        match self.ty(sort).range().map(|(least, most)| (BigInt::from(least), BigInt::from(most))) {
            Some((least, most)) if value < least || value > most => {
                num_integer::mod_floor(value - &least, most - &least + 1) + least
            }
            _ => value,
        }
    }

    pub fn as_number(&self, term: Term) -> Option<&BigInt> {
        match self.head(term) {
            Head::Number(index) => Some(&self.numbers[index as usize]),
            _ => None,
        }
    }

    pub(super) fn constant(&mut self, literal: &Literal, sort: Sort) -> Term {
        let index = self.constants.insert_full(literal.clone()).0;
        self.node(Head::Constant(index as u32), &[], sort)
    }

    pub fn literal(&self, index: u32) -> &Literal {
        &self.constants[index as usize]
    }

    pub fn operator(&mut self, op: Op) -> Head {
        Head::Other(self.ops.insert_full(op).0 as u32)
    }

    /// The operator of a term whose head is `Other`.
    pub fn op(&self, term: Term) -> Option<&Op> {
        self.op_of(self.head(term))
    }

    pub fn op_of(&self, head: Head) -> Option<&Op> {
        match head {
            Head::Other(index) => Some(&self.ops[index as usize]),
            _ => None,
        }
    }

    pub fn callee(&mut self, function: FunId, types: &[Type]) -> Callee {
        let erased = types.iter().map(|ty| self.program.erase(ty)).collect();
        Callee(function, self.type_arguments.insert_full(erased).0 as u32)
    }

    pub fn type_arguments(&self, callee: Callee) -> &Types {
        &self.type_arguments[callee.1 as usize]
    }

    pub(super) fn closure_head(&mut self, code: Code) -> Head {
        Head::Closure(self.codes.insert_full(code).0 as u32)
    }

    pub fn code(&self, index: u32) -> &Code {
        &self.codes[index as usize]
    }

    /// Each term in `roots` once, parents first. The code of a closure is not looked into.
    pub fn subterms(&self, roots: &[Term]) -> Vec<Term> {
        let mut found = Table::default();
        let mut pending: Vec<Term> = roots.iter().rev().copied().collect();

        while let Some(term) = pending.pop() {
            if found.insert(term) {
                pending.extend(self.parts(term).1.iter().rev());
            }
        }
        found.into_iter().collect()
    }

    /// In order of first occurrence.
    pub fn vars(&self, roots: &[Term]) -> Vec<Term> {
        self.subterms(roots).into_iter().filter(|&term| self.is_var(term)).collect()
    }

    pub fn contains(&self, whole: Term, part: Term) -> bool {
        whole == part
            || (self.size(whole) > self.size(part)
                && self.parts(whole).1.iter().any(|&arg| self.contains(arg, part)))
    }

    /// A total order in which a term stays below another when both are put in the same place.
    pub fn compare(&self, a: Term, b: Term) -> Ordering {
        if a == b {
            return Ordering::Equal;
        }

        let key = |term: Term| (self.size(term), self.head(term), self.sort(term));
        let by_args = || {
            let mut pairs = self.parts(a).1.iter().zip(self.parts(b).1);
            pairs.find(|(a, b)| a != b).map_or(Ordering::Equal, |(&a, &b)| self.compare(a, b))
        };
        key(a).cmp(&key(b)).then_with(by_args)
    }

    /// Replaces the outermost occurrences of some terms, all at once.
    pub fn replace(&mut self, term: Term, changes: &[(Term, Term)]) -> Term {
        match changes.iter().find(|(old, _)| *old == term) {
            Some(&(_, new)) => new,
            None => self.map_args(term, |terms, arg| terms.replace(arg, changes)),
        }
    }

    pub fn map_args(&mut self, term: Term, mut change: impl FnMut(&mut Self, Term) -> Term) -> Term {
        let args: Args = self.args(term).into_iter().map(|arg| change(self, arg)).collect();
        self.with_args(term, &args)
    }

    pub fn with_args(&mut self, term: Term, args: &[Term]) -> Term {
        if args == self.parts(term).1 { term } else { self.make(self.head(term), args, self.sort(term)) }
    }

    /// Extends `bindings` of the variables of `pattern` so that it becomes `term`. If that fails, they may be left extended.
    pub fn matches(&self, pattern: Term, term: Term, bindings: &mut Vec<(Term, Term)>) -> bool {
        let ((head, patterns), (own_head, args)) = (self.parts(pattern), self.parts(term));

        if self.sort(pattern) != self.sort(term) {
            return false;
        }
        if !matches!(head, Head::Var(_)) {
            return head == own_head
                && patterns.len() == args.len()
                && patterns.iter().zip(args).all(|(&pattern, &arg)| self.matches(pattern, arg, bindings));
        }
        match bindings.iter().find(|(var, _)| *var == pattern) {
            Some(&(_, value)) => value == term,
            None => {
                bindings.push((pattern, term));
                true
            }
        }
    }
}
