//! Scala as it is written, before names and types are known.
//!
//! Operators are already method calls here, and placeholders are lambdas. Scala outside the subset is
//! kept as an `Unsupported` node, so that it costs only the definitions that contain it.

use margay_ir::{Name, Span};
use num_bigint::BigInt;

/// Bound wherever a wildcard brings in names that Margay does not know.
pub const UNSEEN_NAMES: &str = "<unseen names>";

#[derive(Clone, Debug)]
pub struct Ident {
    pub name: Name,
    pub span: Span,
}

#[derive(Debug, Default)]
pub struct File {
    pub items: Vec<Item>,
    /// Every parent that is named anywhere, also by local, ignored and anonymous classes.
    pub parents: Vec<Ident>,
    /// Each type alias or renaming import, with a name that it may stand for.
    pub aliases: Vec<(Name, Name)>,
    /// Each `choose`, `???` and `?`.
    pub hole_words: Vec<Span>,
    pub dialect: Dialect,
    /// Whether it names the package `leon`.
    pub uses_leon: bool,
    pub uses_stainless: bool,
}

/// How a file is written, and so how new code in it must be.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Dialect {
    #[default]
    Scala2,
    Scala3,
    /// Scala 3 with `if .. then`, and indentation in place of braces.
    Braceless,
}

/// A member of a file, class or object, or a statement of a block.
#[derive(Debug)]
pub enum Item {
    /// Without a body, it holds the rest of the file.
    Package(Vec<Ident>, Option<Vec<Item>>),
    Import(Import),
    Template(Template),
    Def(Def),
    Alias(Alias),
    /// `val (a, b): T = value`.
    Destructure(Pattern, Option<TypeTree>, Term),
    Term(Term),
    /// With the name that it defines, if any.
    Unsupported(Option<Ident>, Span, String),
}

#[derive(Clone, Debug)]
pub struct Import {
    pub path: Vec<Ident>,
    /// Each name with the name it is known by; `_` hides it.
    pub names: Vec<(Ident, Name)>,
    pub wildcard: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Modifiers {
    /// Keywords such as `abstract`, and annotations as `@name`. `private[p]` adds `qualified`, and all that
    /// an `enum` stands for has `enum`.
    pub words: Vec<String>,
}

impl Modifiers {
    pub fn with(mut self, words: &[&str]) -> Self {
        self.words.extend(words.iter().copied().map(String::from));
        self
    }

    pub fn has(&self, word: &str) -> bool {
        self.words.iter().any(|own| own == word)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TemplateKind {
    Object,
    Class,
    Trait,
}

#[derive(Debug)]
pub struct Template {
    pub name: Ident,
    pub kind: TemplateKind,
    pub modifiers: Modifiers,
    pub type_params: Vec<TypeParamTree>,
    pub fields: Vec<Param>,
    pub parents: Vec<TypeTree>,
    pub body: Vec<Item>,
    pub unsupported: Option<(Span, String)>,
}

/// A `def`, or a `val` with a plain name.
#[derive(Debug)]
pub struct Def {
    pub name: Ident,
    pub is_val: bool,
    pub modifiers: Modifiers,
    pub type_params: Vec<TypeParamTree>,
    /// The `extension` that it is written in. Its first parameter is then the receiver.
    pub extension: Option<Extension>,
    pub param_lists: Vec<ParamList>,
    pub result: Option<TypeTree>,
    pub body: Option<Term>,
    pub span: Span,
    /// Where a result type would be written.
    pub header_end: u32,
    pub unsupported: Option<(Span, String)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extension {
    pub span: Span,
    /// How many of a method's type parameters are the extension's.
    pub type_params: usize,
}

/// `type Name[A] = ty`.
#[derive(Debug)]
pub struct Alias {
    pub name: Ident,
    pub type_params: Vec<TypeParamTree>,
    pub ty: TypeTree,
}

#[derive(Clone, Debug)]
pub struct TypeParamTree {
    pub name: Ident,
    pub is_covariant: bool,
    /// The `A` of `B >: A`.
    pub lower_bound: Option<Ident>,
}

#[derive(Debug)]
pub struct ParamList {
    pub params: Vec<Param>,
    pub implicit: bool,
}

#[derive(Debug)]
pub struct Param {
    pub name: Ident,
    pub ty: Option<TypeTree>,
    pub by_name: bool,
    pub default: Option<Term>,
}

#[derive(Debug)]
pub struct TypeTree {
    pub kind: TypeKind,
    pub span: Span,
}

impl TypeTree {
    pub fn mentions(&self, name: &str) -> bool {
        let any = |trees: &[TypeTree]| trees.iter().any(|tree| tree.mentions(name));
        match &self.kind {
            TypeKind::Named(path, args) => path.iter().any(|part| &*part.name == name) || any(args),
            TypeKind::Tuple(parts) => any(parts),
            TypeKind::Function(params, result) => any(params) || result.mentions(name),
            TypeKind::Wildcard | TypeKind::Unsupported(_) => false,
        }
    }
}

#[derive(Debug)]
pub enum TypeKind {
    Named(Vec<Ident>, Vec<TypeTree>),
    Tuple(Vec<TypeTree>),
    Function(Vec<TypeTree>, Box<TypeTree>),
    Wildcard,
    Unsupported(String),
}

#[derive(Debug)]
pub struct Term {
    pub kind: TermKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Constant {
    Boolean(bool),
    Int(BigInt),
    Char(u16),
    String(Vec<u16>),
    Unit,
}

#[derive(Debug)]
pub enum TermKind {
    Name(Ident),
    Constant(Constant),
    Tuple(Vec<Term>),
    Select(Box<Term>, Ident),
    Apply(Box<Term>, Vec<Term>),
    TypeApply(Box<Term>, Vec<TypeTree>),
    If(Box<Term>, Box<Term>, Option<Box<Term>>),
    Match(Box<Term>, Vec<Case>),
    /// `{ case .. }` as a function.
    Cases(Vec<Case>),
    Block(Vec<Item>),
    Lambda(Vec<Param>, Box<Term>),
    Ascribe(Box<Term>, TypeTree),
    /// `name = value`, as an argument.
    Named(Ident, Box<Term>),
    Unsupported(String),
}

impl Term {
    pub fn is_bare_hole(&self) -> bool {
        matches!(&self.kind, TermKind::Name(name) if &*name.name == "???")
    }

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
}

#[derive(Debug)]
pub struct Case {
    pub pattern: Pattern,
    pub guard: Option<Term>,
    pub body: Term,
    /// The offset just after its last token.
    pub end: u32,
}

#[derive(Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

impl Pattern {
    pub fn binders(&self) -> Vec<&Ident> {
        match &self.kind {
            PatternKind::Bind(name, inner) => [name].into_iter().chain(inner.binders()).collect(),
            PatternKind::Apply(_, parts) | PatternKind::Tuple(parts) => {
                parts.iter().flat_map(Pattern::binders).collect()
            }
            _ => Vec::new(),
        }
    }
}

#[derive(Debug)]
pub enum PatternKind {
    Wildcard,
    Bind(Ident, Box<Pattern>),
    Constant(Constant),
    /// A case object.
    Stable(Vec<Ident>),
    Apply(Vec<Ident>, Vec<Pattern>),
    Tuple(Vec<Pattern>),
    Typed(TypeTree),
    Alternatives(Vec<Pattern>),
    Unsupported(String),
}
