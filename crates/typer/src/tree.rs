//! Code with its names resolved and its types known, still in the shape in which it is written.

use margay_ir::{ClassId, FunId, Literal, Name, Op, Span};

use crate::names::ScopeId;
use crate::{Ty, Tys};

/// A parameter, a `val` in a block, or a variable of a pattern.
#[derive(Clone, Debug)]
pub struct Local {
    /// Also that of its variable in the IR.
    pub id: u32,
    /// Empty if the source cannot mention it.
    pub name: Name,
    pub ty: Ty,
}

impl Local {
    pub(crate) fn at(&self, span: Span) -> Tree {
        Tree::new(TreeKind::Local(self.clone()), self.ty.clone(), span)
    }
}

#[derive(Clone, Debug)]
pub struct Tree {
    pub kind: TreeKind,
    pub ty: Ty,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum TreeKind {
    Local(Local),
    /// A mention of a by-name parameter, which evaluates it.
    ByName(Local),
    Literal(Literal),
    Tuple(Vec<Tree>),
    New(ClassId, Vec<Tree>),
    /// `original.copy(..)`, with the new value of each field that has one.
    Copy {
        original: Box<Tree>,
        class: ClassId,
        changes: Vec<Option<Tree>>,
    },
    Call(Call),
    /// An argument for a by-name parameter.
    Delayed(Box<Tree>),
    /// An argument that is left out. This function gives it, from the arguments of the earlier lists.
    Default(FunId),
    /// The arguments for a repeated parameter. The type is that of each.
    Repeated(Vec<Tree>),
    Operation(Operation, Vec<Tree>),
    If(Box<Tree>, Box<Tree>, Box<Tree>),
    Match(Box<Tree>, Vec<Case>),
    Block(Vec<Statement>, Box<Tree>),
    Lambda(Vec<Local>, Box<Tree>),
    /// A number that becomes one of a wider type, with no text for that.
    Widened(Box<Tree>),
    /// A value that is dropped, where `Unit` is expected.
    Discarded(Box<Tree>),
    /// The same value at a supertype.
    Ascribed(Box<Tree>),
    Specification(Box<Specification>),
    /// Code that could not be checked. Its function has an obstacle that says why.
    Unknown,
}

#[derive(Clone, Debug)]
pub struct Call {
    pub function: FunId,
    /// Those of the class or function around the callee, and then its own.
    pub types: Tys,
    /// The receiver, if there is one, and then the arguments of all lists.
    pub args: Vec<Tree>,
    /// Written with `super`, so that no override replaces the callee.
    pub is_super: bool,
}

/// A member of a number, a Boolean, a tuple or a function, or a selection from a class.
#[derive(Clone, Debug, PartialEq)]
pub enum Operation {
    /// One that the IR has as it is.
    Plain(Op),
    /// `&` or `|` on Booleans, which evaluates both sides.
    Strict(Op),
    /// `claim because reason`.
    Because,
    Abs,
    Min,
    Max,
    AndThen,
    Compose,
    /// Evaluates its operands, and is true.
    AlwaysTrue,
}

#[derive(Clone, Debug)]
pub enum Specification {
    Require(Tree),
    Assert(Tree),
    Decreases(Vec<Tree>),
    /// `value ensuring (result => condition)`.
    Ensuring {
        value: Tree,
        result: Local,
        condition: Tree,
    },
    Holds {
        claim: Tree,
        reason: Option<Tree>,
    },
    /// The body of each case is the output that is expected.
    Passes {
        input: Tree,
        output: Tree,
        cases: Vec<Case>,
    },
    /// Terms that are all equal, and the reason for each step between them.
    Equations {
        terms: Vec<Tree>,
        reasons: Vec<Tree>,
    },
    Choose {
        binders: Vec<Local>,
        condition: Tree,
        scope: ScopeId,
        predicate: Predicate,
    },
    Hole {
        suggestions: Vec<Tree>,
        scope: ScopeId,
    },
}

/// How the argument of a `choose` is written.
#[derive(Clone, Debug)]
pub struct Predicate {
    pub span: Span,
    pub binders: usize,
    pub binders_are_typed: bool,
}

#[derive(Clone, Debug)]
pub enum Statement {
    Val(Local, Tree),
    Destructure(Pattern, Tree),
    /// The place where a local function is defined.
    Function(FunId),
    Effect(Tree),
}

#[derive(Clone, Debug)]
pub struct Case {
    pub pattern: Pattern,
    pub guard: Option<Tree>,
    pub body: Tree,
    /// From the pattern to the end of the result.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Pattern {
    pub shape: Shape,
    pub parts: Vec<Pattern>,
    pub binder: Option<Local>,
    /// The type of the value that is matched here.
    pub ty: Ty,
    pub span: Span,
}

/// As [`margay_ir::Shape`].
#[derive(Clone, Debug)]
pub enum Shape {
    Any,
    Literal(Literal),
    Constructor(ClassId),
    Instance(ClassId),
    Tuple,
    Extractor(FunId, Tys),
    Alternatives,
}

impl Pattern {
    pub(crate) fn new(shape: Shape, parts: Vec<Pattern>, ty: Ty, span: Span) -> Self {
        Self { shape, parts, binder: None, ty, span }
    }

    pub(crate) fn binders(&self) -> Vec<Local> {
        self.binder.iter().cloned().chain(self.parts.iter().flat_map(Pattern::binders)).collect()
    }
}

impl Tree {
    pub(crate) fn new(kind: TreeKind, ty: Ty, span: Span) -> Self {
        Self { kind, ty, span }
    }

    pub(crate) fn unknown(span: Span) -> Self {
        Self::new(TreeKind::Unknown, Ty::Unknown, span)
    }

    pub(crate) fn unit(span: Span) -> Self {
        Self::new(TreeKind::Literal(Literal::Unit), Ty::Unit, span)
    }

    pub(crate) fn op(op: Op, operands: Vec<Tree>, ty: Ty, span: Span) -> Self {
        Self::new(TreeKind::Operation(Operation::Plain(op), operands), ty, span)
    }

    pub(crate) fn lambda(params: Vec<Local>, body: Tree, span: Span) -> Self {
        let ty = Ty::function(params.iter().map(|param| param.ty.clone()), body.ty.clone());
        Self::new(TreeKind::Lambda(params, body.into()), ty, span)
    }

    pub(crate) fn block(statements: Vec<Statement>, result: Tree, span: Span) -> Self {
        if statements.is_empty() {
            return result;
        }
        let ty = result.ty.clone();
        Self::new(TreeKind::Block(statements, result.into()), ty, span)
    }

    pub(crate) fn specification(specification: Specification, ty: Ty, span: Span) -> Self {
        Self::new(TreeKind::Specification(specification.into()), ty, span)
    }

    pub(crate) fn is_hole(&self) -> bool {
        matches!(&self.kind, TreeKind::Specification(inner) if matches!(**inner, Specification::Hole { .. }))
    }

    pub(crate) fn is_int_literal(&self) -> bool {
        matches!(self.kind, TreeKind::Literal(Literal::Number(_))) && self.ty == Ty::Int
    }
}
