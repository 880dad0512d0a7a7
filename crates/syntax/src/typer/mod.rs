//! Name resolution and type checking: from the syntax trees of a program to its IR.

mod arguments;
mod blocks;
mod builtins;
mod calls;
mod classes;
mod closures;
mod collections;
mod construction;
mod contracts;
mod declare;
mod dispatch;
mod equations;
mod extensions;
mod functions;
mod imports;
mod inference;
mod lift;
mod open_classes;
mod operators;
mod overloads;
mod patterns;
mod prelude;
mod specifications;
mod terms;
mod types;
mod variance;

use std::cell::Cell;

use margay_ir::{Expr, FunId, Kind, Name, Op, Program, Span, Type, Unsupported};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ast::{self, Ident};
use crate::library::Libraries;
use crate::limits::MOST_TYPE_ERRORS;
use crate::symbols::{ScopeId, Symbols};
use crate::{Diagnostic, Loaded, Refused, Sources, parse};

/// Why a definition could not be checked.
#[derive(Clone, Debug)]
enum Fault {
    Error(Diagnostic),
    Unsupported(Unsupported),
    /// It depends on a definition whose error has been reported.
    Reported,
}

type Checked<T> = Result<T, Fault>;

fn error<T>(span: Span, message: impl Into<String>) -> Checked<T> {
    Err(Fault::Error(Diagnostic::new(span, message)))
}

fn outside_subset(span: Span, what: &str) -> Unsupported {
    Unsupported { span, reason: format!("{what} is outside the supported subset of Scala") }
}

fn unsupported<T>(span: Span, what: &str) -> Checked<T> {
    Err(Fault::Unsupported(outside_subset(span, what)))
}

fn node(op: Op, operands: Vec<Expr>, ty: Type, span: Span) -> Expr {
    Expr::spanned(Kind::Op(op, operands), ty, span)
}

/// A message that `name` is unknown, with the closest of `known` if one is close.
fn not_found<T>(name: &Ident, message: String, known: impl IntoIterator<Item = Name>) -> Checked<T> {
    match closest(name, known) {
        Some(close) => error(name.span, format!("{message}; did you mean `{close}`?")),
        None => error(name.span, message),
    }
}

/// The one of `known` that `name` may be a slip for.
fn closest(name: &Ident, known: impl IntoIterator<Item = Name>) -> Option<Name> {
    let scored = known.into_iter().map(|known| (strsim::osa_distance(&known, &name.name), known));
    scored
        .filter(|(distance, _)| (1..=(name.name.len() / 3).min(2)).contains(distance))
        .min()
        .map(|(_, close)| close)
}

/// Where a term is read: what is in scope, and whose code it is.
#[derive(Clone, Copy)]
struct Env {
    scope: ScopeId,
    function: FunId,
}

impl Env {
    fn within(self, scope: ScopeId) -> Env {
        Env { scope, ..self }
    }
}

#[derive(Default)]
struct Typer<'a> {
    sources: Option<&'a Sources>,
    program: Program,
    symbols: Symbols,
    unknowns: inference::Unknowns,
    /// One for each function.
    bodies: Vec<functions::Body<'a>>,
    declarations: declare::Declarations<'a>,
    /// The `implicit` values that are not parameters.
    implicit_members: Vec<FunId>,
    /// Arguments as they were typed to choose an overload. Nested calls would take exponential time without.
    probed_arguments: FxHashMap<(Span, usize), Checked<Expr>>,
    /// The default arguments that are being checked, one inside the other.
    open_defaults: Vec<Span>,
    /// For each method that `super` names, its copy that no override replaces.
    undispatched: FxHashMap<FunId, FunId>,
    /// How many aliases the type at hand has expanded.
    expansions: Cell<usize>,
    /// Whether a name was unknown that Scala's own library has.
    misses_standard: Cell<bool>,
    /// The names of the fields and methods of all classes.
    member_names: FxHashSet<Name>,
    /// How many terms are being checked, one inside the other.
    depth: usize,
    type_params: u32,
    diagnostics: Vec<Diagnostic>,
}

/// Loads `sources`. The file `expression`, if given, holds statements; its function is returned too.
pub(crate) fn load(sources: Sources, expression: Option<u32>) -> Result<(Loaded, FunId), Refused> {
    let likely =
        Libraries::likely_for(&sources.user_files().map(|(_, file)| &*file.text).collect::<Vec<_>>());
    likely.start_parsing();

    let mut files = Vec::new();
    let mut statements = None;
    let mut diagnostics = Vec::new();

    for (id, file) in sources.user_files() {
        match parse::file(id, &file.text) {
            Ok(parsed) if Some(id) == expression => {
                let span = Span { file: id, start: 0, end: file.text.len() as u32 };
                statements = Some(functions::def_of_statements(parsed.items, span));
            }
            Ok(parsed) => files.push(parsed),
            Err(errors) => diagnostics.extend(errors),
        }
    }
    if !diagnostics.is_empty() {
        return Err(Refused { sources, diagnostics });
    }

    let check = |libraries: Libraries| {
        let mut typer = Typer { sources: Some(&sources), ..Typer::default() };
        typer.symbols.libraries = libraries;
        (typer.check_program(&files, statements.as_ref()), typer)
    };
    let mut libraries = likely
        .with_roots(files.iter().any(|file| file.uses_leon), files.iter().any(|file| file.uses_stainless));
    let (mut entry, mut typer) = check(libraries);

    if typer.symbols.misses_lists() {
        libraries = libraries.with_missing(true, false);
        (entry, typer) = check(libraries);
    }
    // With errors either way, the name may rather lack its import.
    if typer.misses_standard.get() && !libraries.standard {
        let second = check(libraries.with_missing(true, true));
        if second.1.diagnostics.len() < typer.diagnostics.len() {
            (entry, typer) = second;
        }
    }
    let Typer { program, symbols, mut diagnostics, .. } = typer;

    diagnostics.sort_by_key(|diagnostic| diagnostic.span);
    diagnostics.dedup();
    if diagnostics.is_empty() {
        Ok((Loaded { program, sources, symbols }, entry))
    } else {
        Err(Refused { sources, diagnostics })
    }
}

impl<'a> Typer<'a> {
    fn check_program(&mut self, files: &'a [ast::File], statements: Option<&'a ast::Def>) -> FunId {
        self.declare_prelude();
        self.symbols.libraries.files().for_each(|file| self.declare_file(file, true));
        self.complete_libraries();
        files.iter().for_each(|file| self.declare_file(file, false));

        self.symbols.hole_words = files.iter().flat_map(|file| file.hole_words.clone()).collect();

        self.resolve_imports();
        self.hide_inherited_names();
        self.resolve_classes(files);
        self.declare_members();
        let fields = self.program.classes.iter().flat_map(|class| &class.fields).map(|field| &field.name);
        self.member_names = fields
            .chain(self.symbols.classes.iter().flat_map(|class| class.methods.keys()))
            .cloned()
            .collect();
        self.declare_outside_scope();
        let entry = statements.map_or(FunId(0), |def| {
            self.declare_function(def, functions::Owner::module(prelude::UNNAMED), self.symbols.outside)
        });

        // Checking a body declares its local functions, so the list grows.
        let mut next = 0;
        while next < self.bodies.len() && self.diagnostics.len() < MOST_TYPE_ERRORS {
            self.check_function(FunId(next as u32));
            next += 1;
        }

        if self.diagnostics.is_empty() {
            self.settle_types();
            self.lift_local_functions();
            self.extract_contracts();
            self.dispatch_overrides();
            self.refuse_compared_closures();
        }
        entry
    }

    /// Records an error. What is merely unsupported is handed back, for the definition that it spoils.
    fn report(&mut self, fault: Fault) -> Option<Unsupported> {
        match fault {
            Fault::Error(diagnostic) => self.diagnostics.push(diagnostic),
            Fault::Unsupported(unsupported) => return Some(unsupported),
            Fault::Reported => {}
        }
        None
    }
}
