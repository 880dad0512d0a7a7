//! Expressions.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use num_bigint::BigInt;

use crate::{ClassId, Exception, FunId, Name, Pattern, Primitive, Type, Types};

/// A range of bytes in one source file. Generated code has the empty default span.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub file: u32,
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    pub fn contains(self, inner: Span) -> bool {
        self.file == inner.file && self.start <= inner.start && inner.end <= self.end
    }
}

/// A variable. Its identity is its `id`; an empty name means that the source cannot mention it.
#[derive(Clone)]
pub struct Var {
    pub id: u32,
    pub name: Name,
    pub ty: Type,
}

impl Var {
    pub fn expr(&self) -> Expr {
        Expr::new(Kind::Var(self.clone()), self.ty.clone())
    }
}

impl PartialEq for Var {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl Eq for Var {}

impl Hash for Var {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}

impl fmt::Debug for Var {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}#{}", self.name, self.id)
    }
}

/// A supply of variables. It is a plain value, so that ids never depend on how threads are scheduled.
#[derive(Clone, Debug, Default)]
pub struct Fresh {
    next: u32,
}

impl Fresh {
    /// A supply of variables that are neither in `expr` nor already given by `other`.
    pub fn beyond(expr: &Expr, other: &Fresh) -> Self {
        Self { next: expr.highest_id().max(other.next) }
    }

    pub fn var(&mut self, name: &str, ty: Type) -> Var {
        self.next += 1;
        Var { id: self.next, name: name.into(), ty }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Literal {
    Boolean(bool),
    /// A whole number or a `Char`, by the type of its expression.
    Number(BigInt),
    /// UTF-16 code units, as on the JVM.
    String(Vec<u16>),
    Unit,
    /// As its bits.
    Double(u64),
}

/// A way in which evaluation can fail, and so a kind of proof obligation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Check {
    Precondition(FunId),
    Postcondition,
    Assertion,
    Exhaustive,
    Divisor,
    /// The JVM refuses a negative right operand of `mod`.
    Modulus,
    MapKey,
    Cast,
    Invariant(ClassId),
    Unreachable,
    Overflow,
    /// The arguments of a recursive call are smaller. Only the search checks this one at run time.
    Decrease,
    /// A `choose` has a value to choose.
    Satisfiable,
    /// A conversion to a narrower type keeps the value. Checked only together with `Overflow`.
    Narrowing,
    /// The count of a shift is less than the width of its number. Checked only together with `Overflow`.
    ShiftCount,
    /// A `throw` is not reached.
    Thrown(Exception),
    /// The invariant of a loop holds before each round.
    LoopInvariant,
    /// A comparison that the program writes for the library is a total order. It is never run.
    TotalOrder,
    /// A call does not lead to the very same call, and so loop. Only a counterexample has this check.
    Termination,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Lt,
    Le,
    Gt,
    Ge,
}

/// An operator. Operands are evaluated first, left to right, unless it says otherwise.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Op {
    Not,
    /// Lazy in the second operand, like `Or` and `Implies`.
    And,
    Or,
    Implies,
    /// Lazy in both branches.
    If,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    Mod,
    Neg,
    BitAnd,
    BitOr,
    BitXor,
    BitNot,
    ShiftLeft,
    ShiftRight,
    ShiftRightUnsigned,
    /// From one numeric type to the type of the expression.
    Convert,
    Concat,
    Tuple,
    Project(usize),
    New(ClassId),
    Field(ClassId, usize),
    Is(ClassId),
    Cast(ClassId),
    /// A set or bag of its operands, or a map of alternating keys and values.
    Collection,
    /// Of sets, bags (counts add up) or maps (the right one wins).
    Union,
    Intersection,
    Difference,
    /// `collection, element`; for a map, the element is a key.
    Contains,
    Subset,
    /// `collection, bound`: every element of a set or bag compares to the bound in this way. For lemmas.
    Each(Comparison),
    /// The value at a map's key, or the count of a bag's element.
    Lookup,
    /// `map, key, value`.
    Update,
    /// `map, key`.
    Remove,
    /// The number of elements of a set, or of constructors in a tuple or an instance of a class.
    Size,
    Call(FunId, Types),
    /// A function value, then its arguments.
    Apply,
    /// `condition, rest`: the rest is evaluated after the condition is checked.
    Assert(Check),
    Fail(Check),
    /// Its operand, a match that was written as `passes` examples.
    Examples,
    /// A missing expression. Operands are the user's suggestions, and are not evaluated.
    Hole,
    Primitive(Primitive),
    /// Whether its operand, a lambda, is true of all values.
    Forall,
    /// A body, then a handler for each of these exceptions. The first that fits a failure of the body gives the value.
    Try(Arc<[Exception]>),
    /// Lowering replaces it, so no loaded program has one.
    #[doc(hidden)]
    Effect(Effect),
}

/// What imperative code does.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Effect {
    /// `place, value`. The place is a variable, or a field or an element of another place.
    Assign,
    /// `condition, body, invariant`.
    While,
    Return,
    /// What its operand was when the function was called.
    Old,
    /// A copy of its operand that shares nothing with it.
    Copy,
    /// The `decreases` of the loop around it.
    Measure,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Case {
    pub pattern: Pattern,
    pub guard: Option<Expr>,
    pub body: Expr,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Var(Var),
    Literal(Literal),
    Op(Op, Vec<Expr>),
    Let(Var, Expr, Expr),
    Match(Expr, Vec<Case>),
    Lambda(Vec<Var>, Expr),
    /// Some value of the variable that meets the predicate.
    Choose(Var, Expr),
}

/// A typed, immutable expression that is cheap to clone. Equality ignores spans.
#[derive(Clone)]
pub struct Expr(Arc<Node>);

struct Node {
    kind: Kind,
    ty: Type,
    span: Span,
}

impl Expr {
    pub fn new(kind: Kind, ty: Type) -> Self {
        Self::spanned(kind, ty, Span::default())
    }

    pub fn spanned(kind: Kind, ty: Type, span: Span) -> Self {
        Self(Arc::new(Node { kind, ty, span }))
    }

    pub fn kind(&self) -> &Kind {
        &self.0.kind
    }

    pub fn ty(&self) -> &Type {
        &self.0.ty
    }

    pub fn span(&self) -> Span {
        self.0.span
    }

    pub fn at(&self, span: Span) -> Self {
        Self::spanned(self.kind().clone(), self.ty().clone(), span)
    }

    pub fn as_var(&self) -> Option<&Var> {
        match self.kind() {
            Kind::Var(var) => Some(var),
            _ => None,
        }
    }

    pub fn as_op(&self) -> Option<(&Op, &[Expr])> {
        match self.kind() {
            Kind::Op(op, operands) => Some((op, operands)),
            _ => None,
        }
    }

    pub fn as_bool(&self) -> Option<bool> {
        match self.kind() {
            Kind::Literal(Literal::Boolean(value)) => Some(*value),
            _ => None,
        }
    }

    pub fn as_number(&self) -> Option<&BigInt> {
        match self.kind() {
            Kind::Literal(Literal::Number(value)) => Some(value),
            _ => None,
        }
    }

    pub fn is_true(&self) -> bool {
        self.as_bool() == Some(true)
    }

    pub fn is_false(&self) -> bool {
        self.as_bool() == Some(false)
    }

    /// Whether this is a `choose`, `???` or `?(..)`.
    pub fn is_hole(&self) -> bool {
        matches!(self.kind(), Kind::Choose(..) | Kind::Op(Op::Hole, _))
    }

    pub fn is_lambda(&self) -> bool {
        matches!(self.kind(), Kind::Lambda(..))
    }

    pub fn is_failure(&self) -> bool {
        matches!(self.kind(), Kind::Op(Op::Fail(_), _))
    }

    /// Whether the two are the very same node, not merely equal.
    pub fn is(&self, other: &Expr) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        self.is(other)
            || (self.kind() == other.kind() && (self.as_var().is_some() || self.ty() == other.ty()))
    }
}

impl Eq for Expr {}

impl Hash for Expr {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.kind().hash(state);
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind() {
            Kind::Var(var) => var.fmt(f),
            Kind::Literal(Literal::Number(value)) => value.fmt(f),
            Kind::Literal(literal) => literal.fmt(f),
            Kind::Op(Op::Call(function, _), operands) => write!(f, "{function:?}{operands:?}"),
            Kind::Op(op, operands) => write!(f, "{op:?}{operands:?}"),
            other => other.fmt(f),
        }
    }
}
