//! Expressions.

use margay_ir::Span;

use super::{Constructor, Ident, Item, Param, Pattern, Template, TypeParamTree, TypeTree};

/// Its span leaves out the parentheses around it, and takes in those around its first or last operand.
#[derive(Clone, Debug)]
pub struct Term {
    pub kind: TermKind,
    pub span: Span,
}

/// A literal. A `-` before a number is part of it.
#[derive(Clone, Debug, PartialEq)]
pub enum Constant {
    Boolean(bool),
    Int(i32),
    Long(i64),
    Float(f32),
    Double(f64),
    /// A UTF-16 code unit, as on the JVM.
    Char(u16),
    String(Vec<u16>),
    Symbol(margay_ir::Name),
    Null,
    Unit,
}

#[derive(Clone, Debug)]
pub enum TermKind {
    /// A placeholder is called `_$` and its offset.
    Name(Ident),
    /// `this`, or `C.this`.
    This(Option<Ident>),
    /// `C.super[T]`, with either part optional.
    Super(Option<Ident>, Option<Ident>),
    Constant(Constant),
    /// `s"a${b}c"`: the prefix, the text as it is written around the arguments, and the arguments.
    Interpolated(Ident, Vec<String>, Vec<Term>),
    Xml,
    /// Of two parts or more.
    Tuple(Vec<Term>),
    /// Also a postfix operator, and a prefix one, whose name is then `unary_-` or the like.
    Select(Box<Term>, Ident),
    /// `a + b` is `a.+(b)`, and `a :: b` is `b.::(a)`. The selection then has the span of the whole.
    Apply(Box<Term>, Arguments),
    TypeApply(Box<Term>, Vec<TypeTree>),
    /// `f _`.
    MethodValue(Box<Term>),
    If(Box<Term>, Box<Term>, Option<Box<Term>>),
    Match(Box<Term>, Vec<Case>),
    /// `{ case .. }` as a function. Its span has the braces.
    Cases(Vec<Case>),
    /// Braces always make one, and are in its span. Without braces, a single expression stands for itself.
    Block(Vec<Item>),
    Lambda(Vec<Param>, Box<Term>),
    /// `(using x: T) ?=> body`.
    ContextLambda(Vec<Param>, Box<Term>),
    /// `[A] => body`.
    TypeLambda(Vec<TypeParamTree>, Box<Term>),
    Ascribe(Box<Term>, Box<TypeTree>),
    /// `value: @unchecked`.
    Annotated(Box<Term>, Vec<Constructor>),
    /// `name = value`, as an argument.
    Named(Ident, Box<Term>),
    /// `values: _*` or `values*`.
    Spread(Box<Term>),
    Assign(Box<Term>, Box<Term>),
    New(Box<Template>),
    While(Box<Term>, Box<Term>),
    /// The body, and then the condition.
    DoWhile(Box<Term>, Box<Term>),
    For {
        enumerators: Vec<Enumerator>,
        body: Box<Term>,
        yields: bool,
    },
    /// The handler is usually `Cases`.
    Try {
        body: Box<Term>,
        handler: Option<Box<Term>>,
        finalizer: Option<Box<Term>>,
    },
    Throw(Box<Term>),
    Return(Option<Box<Term>>),
    /// `inline if` or `inline .. match`.
    Inline(Box<Term>),
    /// `'{ .. }` or `'name`.
    Quote(Box<Term>),
    /// `'[T]`.
    QuotedType(Box<TypeTree>),
    /// `${ .. }`.
    Splice(Box<Term>),
    /// `macro implementation`.
    Macro(Box<Term>),
    /// Text with a syntax error.
    Error,
}

/// How a list of arguments is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArgumentStyle {
    /// In parentheses, in braces, or after a colon.
    Plain,
    /// `(using a)`.
    Using,
    /// The other operand of an infix operator. `a op (b, c)` has two arguments, and `a op ((b, c))` one.
    Infix,
}

#[derive(Clone, Debug)]
pub struct Arguments {
    pub terms: Vec<Term>,
    pub style: ArgumentStyle,
}

#[derive(Clone, Debug)]
pub enum Enumerator {
    /// `pattern <- source`. It `filters` if it starts with `case`.
    Generator {
        pattern: Pattern,
        source: Term,
        filters: bool,
    },
    Value(Pattern, Term),
    Guard(Term),
}

#[derive(Clone, Debug)]
pub struct Case {
    /// Its span takes in any parentheses around it.
    pub pattern: Pattern,
    pub guard: Option<Term>,
    /// An empty one is an empty block, just after the arrow.
    pub body: Term,
    /// The offset just after its last token.
    pub end: u32,
}

impl Term {
    /// The term inside any braces that hold nothing else.
    pub fn unbraced(&self) -> &Term {
        match &self.kind {
            TermKind::Block(items) => match items.as_slice() {
                [Item::Term(only)] => only.unbraced(),
                _ => self,
            },
            _ => self,
        }
    }

    /// Whether it is just this name.
    pub fn is_name(&self, wanted: &str) -> bool {
        matches!(&self.kind, TermKind::Name(name) if &*name.name == wanted)
    }
}
