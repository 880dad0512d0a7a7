//! Name resolution and type checking: from the syntax trees of a program to its IR.

mod blocks;
mod builtins;
mod calls;
mod classes;
mod closures;
mod contracts;
mod declare;
mod dispatch;
mod functions;
mod inference;
mod lift;
mod operators;
mod patterns;
mod prelude;
mod specifications;
mod terms;
mod types;

use margay_ir::{Expr, FunId, Kind, Name, Op, Program, Span, Type, Unsupported};
use rustc_hash::FxHashMap;

use crate::ast::{self, Ident};
use crate::symbols::{ScopeId, Symbols};
use crate::{Diagnostic, Loaded, Refused, Sources, library, parse};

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
    let scored = known.into_iter().map(|known| (strsim::osa_distance(&known, &name.name), known));
    match scored.filter(|(distance, _)| (1..=name.name.len() / 3).contains(distance)).min() {
        Some((_, close)) => error(name.span, format!("{message}; did you mean `{close}`?")),
        None => error(name.span, message),
    }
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
    type_params: u32,
    diagnostics: Vec<Diagnostic>,
}

/// Loads `sources`. The file `expression`, if given, holds statements; its function is returned too.
pub(crate) fn load(sources: Sources, expression: Option<u32>) -> Result<(Loaded, FunId), Refused> {
    library::start_parsing();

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

    let mut typer = Typer { sources: Some(&sources), ..Typer::default() };
    let entry = typer.check_program(&files, statements.as_ref());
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
        library::PARSED.iter().for_each(|file| self.declare_file(file, true));
        self.declare_list_literal();
        files.iter().for_each(|file| self.declare_file(file, false));

        self.symbols.hole_words = files.iter().flat_map(|file| file.hole_words.clone()).collect();

        self.resolve_imports();
        self.hide_inherited_names();
        self.resolve_classes(files);
        self.declare_members();
        self.declare_outside_scope();
        let entry = statements.map_or(FunId(0), |def| {
            self.declare_function(def, functions::Owner::module(prelude::UNNAMED), self.symbols.outside)
        });

        // Checking a body declares its local functions, so the list grows.
        let mut next = 0;
        while next < self.bodies.len() {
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
