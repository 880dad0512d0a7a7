//! Names and types: from the syntax trees of a program to [`Tree`]s.
//!
//! Every proof is about what this crate thinks the text means. So its rule is to know what the compiler makes
//! of a piece of code, or else to refuse the one function that has it, and to say why.

mod check;
mod declare;
mod demand;
mod fault;
mod infer;
mod intrinsics;
mod library;
mod limits;
mod names;
mod source;
mod syntax;
mod tree;
mod typer;
mod types;

use margay_ir::{Cancel, Fresh, FunId, Span, Unsupported};
use margay_parser::ast::File;

pub use fault::outside_subset;
pub use intrinsics::{Builtin, Collection, Intrinsic, Sequence};
pub use library::{Libraries, library_files, stainless_files};
pub use names::{
    Access, Binding, ClassInfo, Extension, Field, FunctionInfo, Member, Model, ModuleId, Owner, Role,
    ScopeId, Signature, Symbols, TypeBinding,
};
pub use source::{Diagnostic, Position, SourceFile, Sources};
pub use tree::{
    Call, Case, Local, Operation, Pattern, Predicate, Shape, Specification, Statement, Tree, TreeKind,
};
pub use types::{Ty, Tys, VarId};

/// What to check.
pub struct Input<'a> {
    /// Each with the number that its spans have.
    pub files: &'a [(u32, File)],
    /// Statements that see every object, and their place. They become a function without parameters.
    pub expression: Option<(&'a File, Span)>,
    /// Whether to check all of the bundled libraries, and not just what the program needs.
    pub checks_libraries: bool,
    pub cancel: &'a Cancel,
}

/// A checked program. A function that has a fault is still in it, with its obstacles.
pub struct Typed {
    pub symbols: Symbols,
    /// One for each function. There is none for an abstract method, nor for an unused part of a library.
    pub bodies: Vec<Option<Tree>>,
    /// Gives variables that are not among the program's locals.
    pub fresh: Fresh,
    /// The function of [`Input::expression`].
    pub expression: Option<FunId>,
    /// What no compiler accepts.
    pub errors: Vec<Diagnostic>,
    /// Code that belongs to no function and was not read, each piece with a name.
    pub skipped: Vec<(String, Unsupported)>,
    solutions: Vec<Ty>,
}

impl Typed {
    fn is_all_read(&self) -> bool {
        let mut functions = self.symbols.functions.iter();
        self.errors.is_empty()
            && self.skipped.is_empty()
            && functions.all(|function| function.obstacles.is_empty())
    }

    /// The type whose values stand for those of an inferred type argument.
    pub fn solution(&self, variable: VarId) -> &Ty {
        &self.solutions[variable.0]
    }
}

/// Resolves the names and finds the types of a program. If it is cancelled, the result is of no use.
pub fn check(input: &Input) -> Typed {
    let libraries = Libraries::named_in(input.files);
    let run = |are_whole: bool| {
        typer::Typer::new(input, &syntax::Arenas::default(), Libraries { are_whole, ..libraries }).run()
    };

    // Most programs for Leon or Stainless need nothing rare, and reading that would take a large part of their time.
    let first = (libraries.root().is_some() && !input.checks_libraries).then(|| run(false));
    first.filter(Typed::is_all_read).unwrap_or_else(|| run(true))
}
