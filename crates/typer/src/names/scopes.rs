//! The tables that names are looked up in.

use margay_ir::{ClassId, FunId, Name, Span, Unsupported};
use margay_parser::ast::Dialect;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Access, ClassInfo, FunctionInfo, Listing};
use crate::{Builtin, Libraries, Local, Ty};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ScopeId(pub(crate) usize);

/// A package, an object, or the companion of a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ModuleId(pub(crate) usize);

/// What a name means as a term.
#[derive(Clone, Debug)]
pub enum Binding {
    Local(Local),
    /// A parameter of function type, whose mention applies it.
    ByName(Local),
    /// Overloads.
    Functions(Vec<FunId>),
    Module(ModuleId),
    /// Another name for the `this` of this class.
    This(ClassId),
    /// A field or method of the `this` of this class.
    Member(ClassId),
    /// A member of this case object, by its own name.
    ObjectMember(ClassId, Name),
    Builtin(Builtin),
    /// What a real library has at this path, and Margay does not model.
    Unmodelled(Name),
    Unsupported(Unsupported),
}

/// What a name means as a type.
#[derive(Clone, Debug)]
pub enum TypeBinding {
    Class(ClassId),
    Plain(Ty),
    /// By its position among the program's aliases.
    Alias(usize),
    /// What a real library has at this path, and Margay does not model.
    Unmodelled(Name),
    Unsupported(Unsupported),
}

#[derive(Clone, Debug)]
pub(crate) struct Entry<T> {
    pub meaning: T,
    /// The file that defines it. A package has none.
    pub file: Option<u32>,
    pub access: Access,
}

impl<T> Entry<T> {
    pub fn public(meaning: T) -> Self {
        Self { meaning, file: None, access: Access::default() }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    pub terms: FxHashMap<Name, Entry<Binding>>,
    pub types: FxHashMap<Name, Entry<TypeBinding>>,
}

impl Names {
    /// Makes every use of the term `name` unsupported.
    pub fn refuse_term(&mut self, name: &Name, cause: Unsupported) {
        let file = Some(cause.span.file);
        self.terms.insert(name.clone(), Entry { file, ..Entry::public(Binding::Unsupported(cause)) });
    }

    pub fn refuse_type(&mut self, name: &Name, cause: Unsupported) {
        let file = Some(cause.span.file);
        self.types.insert(name.clone(), Entry { file, ..Entry::public(TypeBinding::Unsupported(cause)) });
    }
}

/// Somewhere that names come from, and that Margay cannot look into.
#[derive(Clone, Debug)]
pub(crate) struct Unseen {
    /// As in "`Logging`".
    pub source: String,
    pub span: Span,
    /// Whether it may be a class or an object of the program, and so have any name that one of those has.
    pub may_be_own: bool,
}

/// What a class or an object has without a definition that Margay models.
#[derive(Clone, Debug, Default)]
pub(crate) struct Inherited {
    /// Members that the program defines.
    pub names: Names,
    /// Parents from the real libraries.
    pub listings: Vec<Listing>,
    pub unseen: Option<Unseen>,
}

#[derive(Debug, Default)]
pub(crate) struct Module {
    pub name: Name,
    pub parent: Option<ModuleId>,
    pub is_object: bool,
    /// Where its package object is, if it is a package of the user's that has one.
    pub package_object: Option<Span>,
    /// Its complete list of names, if it is a part of a bundled library.
    pub listing: Option<Listing>,
    pub is_bundled: bool,
    /// The case class or case object of the same name.
    pub class: Option<ClassId>,
    pub names: Names,
    pub inherited: Inherited,
}

/// What an import takes its names from.
#[derive(Clone, Debug)]
pub(crate) enum Imported {
    /// It is not resolved yet. It `is_foreign` unless its path starts at one of the libraries.
    Pending {
        is_foreign: bool,
    },
    Module(ModuleId),
    Listed(Listing),
    Unseen(Unseen),
}

#[derive(Debug)]
pub(crate) enum Scope {
    /// What every file sees without an import.
    Root,
    File {
        file: u32,
        dialect: Dialect,
        is_dialect_known: bool,
    },
    /// That of a command-line expression, which may name what is private.
    Outside,
    Module(ModuleId),
    Class(ClassId),
    /// Each name has the name that it is known by.
    Import {
        from: Imported,
        names: Vec<(Name, Name)>,
        wildcard: bool,
        /// Whether it has a `given` selector.
        givens: bool,
    },
    /// Parameters, type parameters, or all that a block defines.
    Names(Names),
    /// The variables of a pattern or a lambda.
    Locals(Vec<Local>),
    /// A `val`, which is in scope from here to the end of its block.
    Val(Vec<Local>),
    Implicits(Vec<Local>),
}

/// All that a program defines, and the scopes of its text.
#[derive(Debug, Default)]
pub struct Symbols {
    pub libraries: Libraries,
    pub classes: Vec<ClassInfo>,
    pub functions: Vec<FunctionInfo>,
    /// Sees the members of every object of the user's, as a command-line expression does.
    pub outside: ScopeId,
    /// What every file sees before its first import.
    pub(crate) top: ScopeId,
    /// What another file in the unnamed package sees, after it imports all of `imported_elsewhere`.
    pub elsewhere: ScopeId,
    pub imported_elsewhere: Vec<String>,
    /// The places of the code that runs when an object is initialised, and that is not read.
    pub unread_initialisers: Vec<(ModuleId, Span)>,
    /// Empty unless there are several `val`s, whose order could matter.
    pub mentions: super::mentions::Mentions,
    /// Whether some text of the user's may change an array or a field.
    pub has_writes: bool,
    /// The right sides of the definitions in each `for`. The JVM evaluates them for all elements before any body.
    pub values_in_for: Vec<Span>,
    pub(crate) sequences: Vec<(crate::Sequence, ClassId)>,
    pub(crate) modules: Vec<Module>,
    /// Each with the scope around it.
    pub(crate) scopes: Vec<(Scope, Option<ScopeId>)>,
    /// The modules whose members [`Scope::Root`] has, the innermost first.
    pub(crate) root_imports: Vec<ModuleId>,
    /// The names of the members of all the user's classes and objects.
    pub(crate) member_names: FxHashSet<Name>,
}

impl Symbols {
    /// Holds the top-level packages.
    pub(crate) const ROOT: ModuleId = ModuleId(0);
    /// Holds what is defined outside any package, which named packages cannot see.
    pub(crate) const UNNAMED: ModuleId = ModuleId(1);

    pub(crate) fn push(&mut self, scope: Scope, outer: ScopeId) -> ScopeId {
        self.scopes.push((scope, Some(outer)));
        ScopeId(self.scopes.len() - 1)
    }

    /// `scope`, then the scopes around it.
    pub(crate) fn chain(&self, scope: ScopeId) -> impl Iterator<Item = &Scope> {
        std::iter::successors(Some(scope), |scope| self.scopes[scope.0].1)
            .map(|scope| &self.scopes[scope.0].0)
    }

    pub fn is_in_module(&self, scope: ScopeId, module: ModuleId) -> bool {
        self.chain(scope).any(|scope| matches!(scope, Scope::Module(around) if *around == module))
    }

    pub fn imports_static_checks(&self, scope: ScopeId) -> bool {
        self.chain(scope).any(|scope| match scope {
            Scope::Import { from: Imported::Module(module), .. } => {
                self.module(*module).is_bundled && &*self.module(*module).name == "StaticChecks"
            }
            _ => false,
        })
    }

    pub fn dialect(&self, scope: ScopeId) -> Dialect {
        let of_file =
            |scope: &Scope| if let Scope::File { dialect, .. } = scope { Some(*dialect) } else { None };
        self.chain(scope).find_map(of_file).unwrap_or_default()
    }

    pub(crate) fn is_scala_3(&self, scope: ScopeId) -> bool {
        self.dialect(scope) != Dialect::Scala2
    }

    pub(crate) fn may_be_scala_3(&self, scope: ScopeId) -> bool {
        let is_scala_2 = |scope: &Scope| {
            matches!(scope, Scope::File { dialect: Dialect::Scala2, is_dialect_known: true, .. })
        };
        !self.chain(scope).any(is_scala_2)
    }

    /// The class whose `this` is in scope.
    pub fn class_around(&self, scope: ScopeId) -> Option<ClassId> {
        self.chain(scope).find_map(|scope| if let Scope::Class(class) = scope { Some(*class) } else { None })
    }

    pub(crate) fn module(&self, module: ModuleId) -> &Module {
        &self.modules[module.0]
    }

    pub(crate) fn module_mut(&mut self, module: ModuleId) -> &mut Module {
        &mut self.modules[module.0]
    }

    pub fn module_name(&self, module: ModuleId) -> &Name {
        &self.module(module).name
    }

    pub fn is_object(&self, module: ModuleId) -> bool {
        self.module(module).is_object && self.module(module).package_object.is_none()
    }

    pub fn is_in_package_object(&self, module: ModuleId, place: Span) -> bool {
        self.module(module).package_object.is_some_and(|object| object.contains(place))
    }

    /// Whether an object has a member of that name from a parent in the real libraries.
    pub fn is_inherited_name(&self, module: ModuleId, name: &str) -> bool {
        self.module(module).inherited.listings.iter().any(|listing| listing.has_term(name))
    }

    /// The package or object around `module`. There is none around the root and the unnamed package.
    pub fn module_parent(&self, module: ModuleId) -> Option<ModuleId> {
        self.module(module).parent
    }

    /// The case class or case object that `module` builds or is.
    pub fn module_class(&self, module: ModuleId) -> Option<ClassId> {
        self.module(module).class
    }

    /// `module`, then the modules around it.
    pub(crate) fn modules_around(&self, module: ModuleId) -> impl Iterator<Item = ModuleId> {
        std::iter::successors(Some(module), |&module| self.module_parent(module))
    }

    /// As in `leon.collection.List`.
    pub fn module_path(&self, module: ModuleId) -> String {
        let mut names: Vec<&str> =
            self.modules_around(module).map(|module| &**self.module_name(module)).collect();
        names.retain(|name| !name.is_empty());
        names.reverse();
        names.join(".")
    }
}
