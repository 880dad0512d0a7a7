//! The passes before any code is read: packages, objects, imports, classes and signatures.

mod adapters;
mod annotations;
mod bounds;
mod classes;
mod enumerations;
mod functions;
mod givens;
mod hierarchy;
mod imports;
mod inheritance;
mod items;
mod mixins;
mod parameters;
mod paths;
mod prelude;
mod signatures;
mod types;
mod variance;

use std::cell::Cell;

use indexmap::IndexMap;
use margay_ir::{ClassId, FunId, Name, Span, TypeParam};
use margay_parser::ast::{Alias, Import, Template, TypeParamTree};
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use adapters::abstract_defs;
pub(crate) use functions::{Progress, Source, Text};
pub(crate) use givens::given_as_def;
pub(crate) use imports::builtin_listing;
pub(crate) use items::{defined_names, hide, member_names};
pub(crate) use mixins::Mixin;
pub(crate) use paths::{inaccessible, unmodelled};

use crate::check::Implicit;
use crate::typer::Typer;
use crate::{ModuleId, Owner, Role, ScopeId};

/// What has been entered, and what later passes need of its text.
#[derive(Default)]
pub(crate) struct Declarations<'a> {
    /// Each with its own scope.
    pub imports: Vec<(ScopeId, &'a Import)>,
    /// Each with its type parameters, and the scope that has them.
    pub aliases: Vec<(&'a Alias, Vec<TypeParam>, ScopeId)>,
    /// How many aliases the type at hand has expanded.
    pub expansions: Cell<usize>,
    /// One for each class.
    pub classes: Vec<ClassText<'a>>,
    /// The plain objects that extend something, each as a class and as a module.
    pub heirs: Vec<(ClassId, ModuleId)>,
    /// The classes that have a subclass in the program.
    pub extended: FxHashSet<ClassId>,
    /// The members of those objects that override an inherited one.
    pub overrides: FxHashSet<(ModuleId, Name)>,
    /// Those of them whose inherited result type is `Int`.
    pub int_overrides: FxHashSet<(ModuleId, Name)>,
    /// By the module around them, and their name.
    pub modules: FxHashMap<(ModuleId, Name), ModuleId>,
    pub user_class_names: FxHashSet<Name>,
    /// What a command-line expression sees.
    pub user_modules: Vec<ModuleId>,
    /// The `implicit` and `given` definitions outside any function.
    pub implicits: Vec<Implicit<'a>>,
    /// The functions among them and those of the libraries, by their places.
    pub implicit_functions: IndexMap<Span, FunId>,
    pub imports_unseen_givens: bool,
    /// The parents whose members are copied into their heirs.
    pub mixins: Vec<Mixin<'a>>,
    /// The places of the parents whose instances need no class of their own in the hierarchy.
    pub adapted: FxHashSet<Span>,
    /// The names of the classes that the user's code extends, and of the values that it has as patterns.
    pub parent_names: FxHashSet<Name>,
    pub pattern_names: FxHashSet<Name>,
    /// The names of the user's extension methods.
    pub extension_names: FxHashSet<Name>,
    /// Those among them that a class or a `given` defines, where Margay does not follow them.
    pub unread_extension_names: FxHashSet<Name>,
    /// Each name that an import or an export renames, with its new name.
    pub renamings: Vec<(Name, Name)>,
    /// The functions that give defaults, by the place of the default.
    pub defaults: FxHashMap<Span, FunId>,
    pub type_params: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct ClassText<'a> {
    pub template: &'a Template,
    /// For a case of an enum that has none of its own, those of the enum.
    pub type_params: &'a [TypeParamTree],
    /// The enum that it is a case of.
    pub of_enum: Option<ClassId>,
    pub owner: Owner,
    /// Has its type parameters.
    pub scope: ScopeId,
}

impl Typer<'_> {
    pub(crate) fn declare_program(&mut self) {
        self.declare_prelude();
        self.symbols.libraries.files().for_each(|file| self.declare_file(None, &file.tree));
        self.complete_libraries();
        self.input.files.iter().for_each(|(_, file)| self.note_names(file));
        self.input.files.iter().for_each(|(id, file)| self.declare_file(Some(*id), file));

        self.note_renamed_extensions();
        if self
            .symbols
            .functions
            .iter()
            .filter(|function| !function.flags.bundled && (function.role == Role::Val || function.is_lazy))
            .count()
            > 1
        {
            self.input.files.iter().for_each(|(_, file)| self.symbols.mentions.add(file));
        }

        self.resolve_imports();
        self.mix_in_parents();
        self.declare_adapters();
        self.find_inherited_names();
        self.resolve_classes();
        self.declare_user_signatures();
        self.declare_outside_scope();
    }
}
