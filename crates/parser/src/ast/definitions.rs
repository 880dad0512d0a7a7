//! Packages, imports, classes, objects, methods and values.

use margay_ir::{Name, Span};

use super::{Arguments, Ident, Pattern, Term, TypeTree};

/// A member of a file, class or object, or a statement of a block.
#[derive(Clone, Debug)]
pub enum Item {
    /// Without a body, it holds the rest of the file.
    Package(Vec<Ident>, Option<Vec<Item>>),
    /// One clause: `import a.b, c.d` is two items.
    Import(Import),
    Export(Import),
    Template(Box<Template>),
    Def(Box<Def>),
    Alias(Box<Alias>),
    Destructure(Box<Destructure>),
    Extension(Box<Extension>),
    Term(Term),
    /// Text with a syntax error, and the name that it was about to define.
    Error(Option<Ident>, Span),
}

#[derive(Clone, Debug)]
pub struct Import {
    /// `this` and `super` are names here.
    pub path: Vec<Ident>,
    /// Each name with the name it is known by; `_` hides it.
    pub names: Vec<(Ident, Name)>,
    pub wildcard: bool,
    /// Whether it has a `given` selector, with or without a type.
    pub givens: bool,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Modifier {
    Abstract,
    Case,
    Erased,
    Final,
    Given,
    Implicit,
    Infix,
    Inline,
    Into,
    Lazy,
    Opaque,
    Open,
    Override,
    /// Of a `package object`.
    Package,
    Private,
    Protected,
    Sealed,
    Tracked,
    Transparent,
    /// Of a class parameter, like `Var`.
    Val,
    Var,
}

#[derive(Clone, Debug, Default)]
pub struct Modifiers {
    pub words: Vec<Modifier>,
    /// The `p` of `private[p]` or `protected[p]`, which may be `this`.
    pub qualifier: Option<Ident>,
    pub annotations: Vec<Constructor>,
}

impl Modifiers {
    pub fn has(&self, word: Modifier) -> bool {
        self.words.contains(&word)
    }
}

/// A type with the arguments to its constructor: a parent, an annotation, or what follows `new`.
#[derive(Clone, Debug)]
pub struct Constructor {
    pub ty: TypeTree,
    pub arguments: Vec<Arguments>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TemplateKind {
    Object,
    Class,
    Trait,
    Enum,
    /// In the body of an enum. `case A, B` is two of them.
    EnumCase,
    /// A `given` with a body of members. Without a name of its own, its name is empty.
    Given,
    /// What follows `new`. Its name is empty.
    Anonymous,
}

#[derive(Clone, Debug)]
pub struct Template {
    pub name: Ident,
    pub kind: TemplateKind,
    pub modifiers: Modifiers,
    pub type_params: Vec<TypeParamTree>,
    /// As in `class C private (n: Int)`.
    pub constructor_modifiers: Modifiers,
    pub param_lists: Vec<ParamList>,
    pub parents: Vec<Constructor>,
    pub derives: Vec<TypeTree>,
    /// `self: T =>`. The name may be `this` or `_`.
    pub self_type: Option<Param>,
    /// Early definitions, as in `extends { val n = 1 } with T`, come first.
    pub body: Vec<Item>,
    /// False for `class C` and `new C`, and true for `new C {}`.
    pub has_body: bool,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DefKind {
    /// Also an auxiliary constructor, whose name is `this`.
    Def,
    Val,
    Var,
    /// `given name: T = value`. Without a name of its own, its name is empty.
    Given,
}

/// A `def`, or a `val` or `var` with one plain name.
#[derive(Clone, Debug)]
pub struct Def {
    pub name: Ident,
    pub kind: DefKind,
    pub modifiers: Modifiers,
    /// Of all its type parameter lists.
    pub type_params: Vec<TypeParamTree>,
    pub param_lists: Vec<ParamList>,
    /// A procedure, as in `def f() { .. }`, has the empty tuple.
    pub result: Option<TypeTree>,
    pub body: Option<Term>,
    /// From its first annotation or modifier to the end of its body, without any `end` marker.
    pub span: Span,
    /// Where a result type would be written.
    pub header_end: u32,
}

/// `val (a, b): T = value`, or `val a, b = value`, which has two patterns. `val _ = value` is one too.
#[derive(Clone, Debug)]
pub struct Destructure {
    pub kind: DefKind,
    pub modifiers: Modifiers,
    /// A plain name is a binder here, even in upper case.
    pub patterns: Vec<Pattern>,
    pub ty: Option<TypeTree>,
    pub value: Option<Term>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Extension {
    pub type_params: Vec<TypeParamTree>,
    pub param_lists: Vec<ParamList>,
    pub members: Vec<Item>,
    pub span: Span,
}

/// `type Name[A] = ty`, or an abstract type.
#[derive(Clone, Debug)]
pub struct Alias {
    pub name: Ident,
    pub modifiers: Modifiers,
    pub type_params: Vec<TypeParamTree>,
    pub bounds: Bounds,
    pub ty: Option<TypeTree>,
    pub span: Span,
}

#[derive(Clone, Debug, Default)]
pub struct Bounds {
    pub lower: Option<TypeTree>,
    pub upper: Option<TypeTree>,
    /// `: Ordering`.
    pub context: Vec<TypeTree>,
    /// `<% Ordered[A]`.
    pub views: Vec<TypeTree>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variance {
    Invariant,
    Covariant,
    Contravariant,
}

#[derive(Clone, Debug)]
pub struct TypeParamTree {
    pub name: Ident,
    pub annotations: Vec<Constructor>,
    pub variance: Variance,
    /// Its own, as in `F[_]`.
    pub type_params: Vec<TypeParamTree>,
    pub bounds: Bounds,
}

#[derive(Clone, Debug)]
pub struct ParamList {
    pub params: Vec<Param>,
    /// Marked `implicit` or `using`.
    pub implicit: bool,
    /// Marked `using`.
    pub using: bool,
}

/// Of a method, a class or a lambda. One of `(using Ordering[A])` has an empty name.
#[derive(Clone, Debug)]
pub struct Param {
    pub name: Ident,
    pub modifiers: Modifiers,
    /// Without the arrow of `=> T`.
    pub ty: Option<TypeTree>,
    pub by_name: bool,
    pub default: Option<Term>,
}
