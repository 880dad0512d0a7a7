//! Scopes and what names mean in them. The printer asks the same questions as the type checker.

use std::sync::atomic::{AtomicBool, Ordering};

use indexmap::IndexMap;
use margay_ir::{ClassId, ClassKind, FunId, Name, Program, Span, Type, Unsupported, Var};
use rustc_hash::FxHashMap;

use crate::ast::{Dialect, Extension};
use crate::library::Libraries;

const UNREAD: &str = "this part of the library was not read";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ScopeId(pub usize);

/// A package, an object, or the companion of a case class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ModuleId(pub usize);

/// Names that the type checker knows without a definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    Require,
    Assert,
    Decreases,
    Error,
    Choose,
    Hole,
    Suggest,
    ByExample,
    BigInt,
    Int,
    Set,
    Bag,
    Map,
    /// `List(..)`, for the list that has these two constructors.
    ListLiteral {
        cons: ClassId,
        nil: ClassId,
    },
    Sys,
    /// The reason for a step of an equational proof that needs none.
    Trivial,
}

#[derive(Clone, Debug)]
pub enum Binding {
    Var(Var),
    /// A parameter of function type, whose mention applies it.
    ByName(Var),
    /// Overloads.
    Functions(Vec<FunId>),
    Module(ModuleId),
    /// A field or method of this `this`.
    Member(Var),
    Builtin(Builtin),
    Unsupported(Unsupported),
}

#[derive(Clone, Debug)]
pub enum TypeBinding {
    Class(ClassId),
    Plain(Type),
    /// By its position among the program's aliases.
    Alias(usize),
    /// `Set`, `Bag` or `Map`.
    Collection(Builtin),
    Unsupported(Unsupported),
}

#[derive(Debug, Default)]
pub struct Module {
    pub name: Name,
    pub parent: Option<ModuleId>,
    pub is_object: bool,
    /// A package or object of a bundled library, of which there is more than Margay knows.
    pub is_bundled: bool,
    /// The case class or case object of the same name.
    pub class: Option<ClassId>,
    pub names: Names,
}

#[derive(Debug, Default)]
pub struct Names {
    pub terms: FxHashMap<Name, Binding>,
    pub types: FxHashMap<Name, TypeBinding>,
}

impl Names {
    pub fn extend(&mut self, other: Names) {
        self.terms.extend(other.terms);
        self.types.extend(other.types);
    }

    /// Makes every use of `name`, as a term or as a type, unsupported.
    pub fn refuse(&mut self, name: &Name, reason: Unsupported) {
        self.terms.insert(name.clone(), Binding::Unsupported(reason.clone()));
        self.types.insert(name.clone(), TypeBinding::Unsupported(reason));
    }
}

#[derive(Debug)]
pub enum Scope {
    Module(ModuleId),
    /// `module` is absent until the import is resolved, and for imports from Scala's own library.
    Import {
        module: Option<ModuleId>,
        names: Vec<(Name, Name)>,
        wildcard: bool,
    },
    Local(Names),
    Class(ClassId, Var),
    Implicits(Vec<Var>),
    File(Dialect),
}

/// How a function is called and where it is written.
#[derive(Clone, Debug)]
pub struct Signature {
    /// The object or package that it is a member of.
    pub module: Option<ModuleId>,
    pub class: Option<ClassId>,
    /// Where its body is read: its parameters are in scope.
    pub scope: ScopeId,
    /// How many type parameters come from the class or function around it.
    pub inherited_types: usize,
    /// The type parameters of its class that it widens, as `def ::[B >: A]` does. `B` then stands for `A`.
    pub widened: Vec<usize>,
    pub extension: Option<Extension>,
    /// The length of each parameter list, and whether it is implicit.
    pub param_lists: Vec<(usize, bool)>,
    /// Positions among all parameters, `this` included.
    pub by_name: Vec<usize>,
    pub is_private: bool,
    /// False for a plain `private` member, which subclasses neither see nor override.
    pub is_inherited: bool,
    pub span: Span,
    pub body_span: Span,
    /// Where to write a result type, if it has none.
    pub missing_result_at: Option<u32>,
}

#[derive(Debug)]
pub struct ClassInfo {
    pub module: ModuleId,
    /// For each type parameter as it is written, its position among those of the hierarchy.
    pub written_types: Vec<usize>,
    /// Such a constructor has the type of its `enum`.
    pub is_enum_case: bool,
    pub methods: IndexMap<Name, Vec<FunId>>,
    pub unsupported: Option<Unsupported>,
}

#[derive(Clone, Copy, Debug)]
pub struct CaseSpans {
    pub pattern: Span,
    /// From the pattern to the end of the result.
    pub whole: Span,
}

/// How a `choose` or another hole is written.
#[derive(Clone, Debug)]
pub struct HoleInfo {
    pub scope: ScopeId,
    /// The predicate of a `choose`, with its binders.
    pub predicate: Option<Predicate>,
}

#[derive(Clone, Debug)]
pub struct Predicate {
    pub span: Span,
    pub binders: usize,
    pub binders_are_typed: bool,
}

#[derive(Debug, Default)]
pub struct Symbols {
    pub libraries: Libraries,
    /// Whether a name has meant something that was left unread.
    has_met_unread: AtomicBool,
    pub modules: Vec<Module>,
    /// Each with the scope around it.
    pub scopes: Vec<(Scope, Option<ScopeId>)>,
    /// Sees the members of every object of the user's, as a command-line expression does.
    pub outside: ScopeId,
    pub classes: Vec<ClassInfo>,
    pub signatures: Vec<Signature>,
    pub holes: FxHashMap<Span, HoleInfo>,
    /// By the span of each `match`.
    pub cases: FxHashMap<Span, Vec<CaseSpans>>,
    /// Each `choose`, `???` and `?` in the text.
    pub hole_words: Vec<Span>,
    /// Code that belongs to no function and was not read, each piece with a name.
    pub skipped: Vec<(String, Unsupported)>,
}

pub enum Member<'a> {
    Field(usize),
    Methods(&'a [FunId]),
}

impl Symbols {
    pub fn push(&mut self, scope: Scope, outer: ScopeId) -> ScopeId {
        self.scopes.push((scope, Some(outer)));
        ScopeId(self.scopes.len() - 1)
    }

    pub fn push_vars<'a>(&mut self, vars: impl IntoIterator<Item = &'a Var>, outer: ScopeId) -> ScopeId {
        let terms = vars.into_iter().map(|var| (var.name.clone(), Binding::Var(var.clone()))).collect();
        self.push(Scope::Local(Names { terms, ..Names::default() }), outer)
    }

    /// `scope`, then the scopes around it.
    pub fn chain(&self, scope: ScopeId) -> impl Iterator<Item = &Scope> {
        std::iter::successors(Some(scope), |scope| self.scopes[scope.0].1)
            .map(|scope| &self.scopes[scope.0].0)
    }

    pub fn dialect(&self, scope: ScopeId) -> Dialect {
        let of_file = |scope: &Scope| if let Scope::File(dialect) = scope { Some(*dialect) } else { None };
        self.chain(scope).find_map(of_file).unwrap_or_default()
    }

    /// Those of a class's type arguments that are written down.
    pub fn written<T: Clone>(&self, class: ClassId, all: &[T]) -> Vec<T> {
        self.class(class).written_types.iter().filter_map(|&position| all.get(position).cloned()).collect()
    }

    pub fn signature(&self, function: FunId) -> &Signature {
        &self.signatures[function.0 as usize]
    }

    pub fn class(&self, class: ClassId) -> &ClassInfo {
        &self.classes[class.0 as usize]
    }

    /// The field or methods that `name` means on an instance of `class`.
    pub fn member(&self, program: &Program, class: ClassId, name: &str) -> Option<Member<'_>> {
        let field = program[class].fields.iter().position(|field| &*field.name == name).map(Member::Field);
        field.or_else(|| {
            program
                .ancestors(class)
                .find_map(|class| self.class(class).methods.get(name))
                .map(|found| Member::Methods(found))
        })
    }

    pub fn term(&self, program: &Program, scope: ScopeId, name: &str) -> Option<Binding> {
        let member = |class, this: &Var| {
            let is_visible = |&method: &FunId| {
                self.signature(method).is_inherited || self.signature(method).class == Some(class)
            };
            match self.member(program, class, name) {
                None if name != "copy" || program[class].kind != ClassKind::Case => None,
                Some(Member::Methods(methods)) if !methods.iter().any(is_visible) => None,
                _ => Some(Binding::Member(this.clone())),
            }
        };
        self.look_up(scope, name, |names, name| names.terms.get(name).cloned(), member)
            .inspect(|found| self.note(found))
    }

    /// What `name(..)` means in a pattern, where methods do not count.
    pub fn extractor(&self, scope: ScopeId, name: &str) -> Option<Binding> {
        let is_method = |binding: &&Binding| matches!(binding, Binding::Functions(_));
        self.look_up(
            scope,
            name,
            |names, name| names.terms.get(name).filter(|found| !is_method(found)).cloned(),
            |_, _| None,
        )
        .inspect(|found| self.note(found))
    }

    pub fn ty(&self, scope: ScopeId, name: &str) -> Option<TypeBinding> {
        let found = self.look_up(scope, name, |names, name| names.types.get(name).cloned(), |_, _| None);
        if let Some(TypeBinding::Unsupported(cause)) = &found {
            self.note(&Binding::Unsupported(cause.clone()));
        }
        found
    }

    /// Gives a package that is not read its `names`, so that [`Symbols::misses_lists`] can tell if one is used.
    pub fn leave_unread(&mut self, package: ModuleId, names: &[&str]) {
        for &name in names {
            self.modules[package.0]
                .names
                .refuse(&name.into(), Unsupported { span: Span::default(), reason: UNREAD.into() });
        }
    }

    pub fn misses_lists(&self) -> bool {
        self.has_met_unread.load(Ordering::Relaxed)
    }

    fn note(&self, found: &Binding) {
        if matches!(found, Binding::Unsupported(cause) if cause.reason == UNREAD) {
            self.has_met_unread.store(true, Ordering::Relaxed);
        }
    }

    /// Inner scopes win. Within one, a definition beats a named import, which beats a wildcard.
    fn look_up<T>(
        &self,
        scope: ScopeId,
        name: &str,
        get: impl Fn(&Names, &str) -> Option<T>,
        member: impl Fn(ClassId, &Var) -> Option<T>,
    ) -> Option<T> {
        let (mut by_name, mut by_wildcard) = (None, None);

        for scope in self.chain(scope) {
            let defined = match scope {
                Scope::Import { module: Some(module), names, wildcard } => {
                    let members = &self.modules[module.0].names;
                    let original = names.iter().find(|(_, alias)| &**alias == name);
                    by_name = by_name.or_else(|| original.and_then(|(original, _)| get(members, original)));
                    if *wildcard && names.iter().all(|(renamed, _)| &**renamed != name) {
                        by_wildcard = by_wildcard.or_else(|| get(members, name));
                    }
                    continue;
                }
                Scope::Import { .. } | Scope::Implicits(_) | Scope::File(_) => continue,
                Scope::Module(module) => get(&self.modules[module.0].names, name),
                Scope::Local(names) => get(names, name),
                Scope::Class(class, this) => member(*class, this),
            };
            if let Some(found) = defined.or(by_name.take()).or(by_wildcard.take()) {
                return Some(found);
            }
        }
        None
    }

    /// Every name that `scope` might know, for suggestions.
    pub fn visible_names(&self, scope: ScopeId) -> Vec<Name> {
        let tables = self.chain(scope).filter_map(|scope| match scope {
            Scope::Module(module) | Scope::Import { module: Some(module), .. } => {
                Some(&self.modules[module.0].names)
            }
            Scope::Local(names) => Some(names),
            _ => None,
        });
        tables.flat_map(|names| names.terms.keys().chain(names.types.keys())).cloned().collect()
    }
}
