//! Types as they are written.

use margay_ir::Span;

use super::{Constant, Constructor, Ident, Item, TypeParamTree};

#[derive(Clone, Debug)]
pub struct TypeTree {
    pub kind: TypeKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum TypeKind {
    /// `a.b.C[T]`, where `this` and `super` are names. `A op B` is `op[A, B]`, also for `|` and `&`.
    Named(Vec<Ident>, Vec<TypeTree>),
    /// Type arguments to what is not a plain path.
    Applied(Box<TypeTree>, Vec<TypeTree>),
    Tuple(Vec<TypeTree>),
    Function(Vec<TypeTree>, Box<TypeTree>),
    /// `A ?=> B`.
    ContextFunction(Vec<TypeTree>, Box<TypeTree>),
    /// `name: T`, in a named tuple or a dependent function type.
    Labelled(Ident, Box<TypeTree>),
    /// `=> T`, in a function type.
    ByName(Box<TypeTree>),
    /// `T*`.
    Repeated(Box<TypeTree>),
    /// `_` or `?`, with its lower and upper bound.
    Wildcard(Option<Box<TypeTree>>, Option<Box<TypeTree>>),
    /// `a.b.type`.
    Singleton(Vec<Ident>),
    Literal(Constant),
    /// `T#Name`.
    Projection(Box<TypeTree>, Ident),
    /// `A with B { members }`, with either part optional.
    Compound(Vec<TypeTree>, Vec<Item>),
    /// `T forSome { members }`.
    Existential(Box<TypeTree>, Vec<Item>),
    Annotated(Box<TypeTree>, Vec<Constructor>),
    /// `[A] =>> T`.
    Lambda(Vec<TypeParamTree>, Box<TypeTree>),
    /// `[A] => T`.
    Polymorphic(Vec<TypeParamTree>, Box<TypeTree>),
    /// `T match { case A => B }`.
    Match(Box<TypeTree>, Vec<(TypeTree, TypeTree)>),
    /// Text with a syntax error.
    Error,
}
