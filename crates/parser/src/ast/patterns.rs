//! Patterns.

use margay_ir::Span;

use super::{Constant, Ident, Term, TypeTree};

#[derive(Clone, Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum PatternKind {
    Wildcard,
    /// `x @ p`. A plain `x` is `x @ _`, and `x: T` is `x @ (_: T)`.
    Bind(Ident, Box<Pattern>),
    Constant(Constant),
    /// A value, such as `Nil`, `` `x` `` or `a.b`. `this` and `super` are names here.
    Stable(Vec<Ident>),
    /// `a.C[T](p, q)`. `p :: q` is `::(p, q)`.
    Apply(Vec<Ident>, Vec<TypeTree>, Vec<Pattern>),
    Tuple(Vec<Pattern>),
    /// `_: T`.
    Typed(TypeTree),
    /// `p: T`, where `p` is more than a name.
    Ascribed(Box<Pattern>, TypeTree),
    Alternatives(Vec<Pattern>),
    /// `_*`. `rest*` and `rest @ _*` bind it.
    Rest,
    /// `name = p`, as an argument.
    Named(Ident, Box<Pattern>),
    /// `given T`.
    Given(TypeTree),
    Interpolated(Ident, Vec<String>, Vec<Pattern>),
    Quote(Box<Term>),
    Xml,
    /// Text with a syntax error.
    Error,
}

impl Pattern {
    /// The patterns directly inside this one.
    pub fn parts(&self) -> &[Pattern] {
        match &self.kind {
            PatternKind::Bind(_, inner) | PatternKind::Ascribed(inner, _) | PatternKind::Named(_, inner) => {
                std::slice::from_ref(inner)
            }
            PatternKind::Apply(_, _, parts)
            | PatternKind::Tuple(parts)
            | PatternKind::Alternatives(parts)
            | PatternKind::Interpolated(_, _, parts) => parts,
            _ => &[],
        }
    }

    /// The variables that it binds, in order.
    pub fn binders(&self) -> Vec<&Ident> {
        let own = match &self.kind {
            PatternKind::Bind(name, _) => Some(name),
            _ => None,
        };
        own.into_iter().chain(self.parts().iter().flat_map(Pattern::binders)).collect()
    }
}
