//! The state of one run, and the order of its passes.

use std::cell::Cell;

use margay_ir::{Fresh, FunId, Name, Span, Unsupported};
use margay_parser::ast::Term;
use rustc_hash::FxHashSet;

use crate::declare::{Declarations, Text};
use crate::fault::{Checked, Fault};
use crate::infer::Variables;
use crate::limits::MOST_ERRORS;
use crate::syntax::Arenas;
use crate::{Diagnostic, Input, Libraries, Local, ScopeId, Symbols, Tree, Ty, Typed, demand};

pub(crate) struct Typer<'a> {
    pub input: &'a Input<'a>,
    pub arenas: &'a Arenas,
    pub symbols: Symbols,
    pub vars: Variables,
    pub declarations: Declarations<'a>,
    /// One for each function, like `bodies`.
    pub texts: Vec<Text<'a>>,
    pub bodies: Vec<Option<Tree>>,
    pub skipped: Vec<(String, Unsupported)>,
    /// How many terms are being checked, one inside the other.
    pub depth: usize,
    /// The addresses of the terms that have been checked.
    pub checked_terms: FxHashSet<usize>,
    /// The functions of the libraries that the program needs, and that are still to be checked.
    pub needed: Vec<FunId>,
    /// The names of the definitions that are entered on demand. `None` if all are.
    pub demanded: Option<FxHashSet<Name>>,
    /// The locals that are `var`s.
    pub variables: FxHashSet<u32>,
    /// What the pattern at hand asks beyond its shape. It becomes a part of the guard.
    pub pattern_tests: Vec<Tree>,
    /// The places of the `Char` literals, which an `Int` literal is not told from once it is narrowed.
    pub character_literals: FxHashSet<Span>,
    /// How many `try`s are around the term at hand.
    pub open_tries: usize,
    /// How many searches for an implicit argument are under way.
    pub open_searches: usize,
    fresh: Fresh,
    errors: Vec<Diagnostic>,
    pub searches_for_slips: Cell<usize>,
}

/// Where a term is read: what is in scope, and whose code it is.
#[derive(Clone, Copy)]
pub(crate) struct Env {
    pub scope: ScopeId,
    pub function: FunId,
    /// Whether the compiler may have rules here that Margay lacks, so that a mismatch need not be an error.
    pub is_doubtful: bool,
}

impl Env {
    pub fn within(self, scope: ScopeId) -> Env {
        Env { scope, ..self }
    }

    pub fn doubting(self, is_doubtful: bool) -> Env {
        Env { is_doubtful: self.is_doubtful || is_doubtful, ..self }
    }
}

impl<'a> Typer<'a> {
    pub fn new(input: &'a Input<'a>, arenas: &'a Arenas, libraries: Libraries) -> Self {
        let files = input.files.iter().map(|(_, file)| file).chain(input.expression.map(|(file, _)| file));
        Self {
            input,
            arenas,
            demanded: (!input.checks_libraries).then(|| demand::reached(files, libraries)),
            variables: FxHashSet::default(),
            pattern_tests: Vec::new(),
            open_tries: 0,
            open_searches: 0,
            character_literals: FxHashSet::default(),
            symbols: Symbols { libraries, ..Symbols::default() },
            vars: Variables::default(),
            declarations: Declarations::default(),
            texts: Vec::new(),
            bodies: Vec::new(),
            skipped: Vec::new(),
            depth: 0,
            checked_terms: FxHashSet::default(),
            needed: Vec::new(),
            fresh: Fresh::default(),
            errors: Vec::new(),
            searches_for_slips: Cell::new(0),
        }
    }

    pub fn run(mut self) -> Typed {
        self.declare_program();
        let expression = self.input.expression.map(|(file, span)| self.declare_expression(file, span));
        self.check_functions();

        for function in &mut self.symbols.functions {
            function.obstacles.sort_by_key(|obstacle| obstacle.span);
            function.obstacles.dedup_by(|a, b| a.reason == b.reason);
        }
        self.errors.sort_by_key(|error| error.span);
        self.errors.dedup();

        let Self { symbols, bodies, fresh, errors, skipped, vars, .. } = self;
        Typed { symbols, bodies, fresh, expression, errors, skipped, solutions: vars.into_solutions() }
    }

    pub fn local(&mut self, name: &str, ty: Ty) -> Local {
        let var = self.fresh.var(name, margay_ir::Type::Unit);
        Local { id: var.id, name: var.name, ty }
    }

    pub fn is_demanded(&self, name: &str) -> bool {
        self.demanded.as_ref().is_none_or(|names| names.contains(name))
    }

    /// Keeps a term that the typer wrote itself.
    pub fn kept(&self, term: Term) -> &'a Term {
        self.arenas.terms.alloc(term)
    }

    pub fn report(&mut self, error: Diagnostic) {
        if self.errors.len() < MOST_ERRORS {
            self.errors.push(error);
        }
    }

    /// Reports a fault that is an error. It gives the obstacle for whatever has the fault.
    pub fn obstacle(&mut self, fault: Fault, is_doubtful: bool) -> Option<Unsupported> {
        match fault {
            Fault::Mismatch(doubt) if is_doubtful => {
                let reason = format!(
                    "{} (if Scala accepts this, it is by a rule outside the supported subset)",
                    doubt.message
                );
                Some(Unsupported { span: doubt.span, reason })
            }
            Fault::Error(error) | Fault::Mismatch(error) => {
                self.report(error.clone());
                Some(Unsupported { span: error.span, reason: error.message })
            }
            Fault::Unsupported(obstacle) => Some(obstacle),
            Fault::Reported => None,
        }
    }

    /// Makes `fault` an obstacle of the function at `env`.
    pub fn record(&mut self, fault: Fault, env: Env) {
        let has_obstacles =
            self.symbols.enclosing(env.function).any(|id| !self.symbols[id].obstacles.is_empty());
        let is_doubtful = env.is_doubtful || has_obstacles || self.may_have_conversions(env.scope);
        let obstacle = self.obstacle(fault, is_doubtful);
        self.symbols[env.function].obstacles.extend(obstacle);
    }

    /// The tree, or else a placeholder, so that checking goes on and finds the other obstacles too.
    pub fn recover(&mut self, outcome: Checked<Tree>, span: Span, env: Env) -> Tree {
        outcome.unwrap_or_else(|fault| {
            self.record(fault, env);
            Tree::unknown(span)
        })
    }

    pub fn conforms(&mut self, ty: &Ty, of: &Ty) -> bool {
        self.vars.conforms(&self.symbols, ty, of)
    }

    pub fn could_conform(&mut self, ty: &Ty, of: &Ty) -> bool {
        self.vars.could_conform(&self.symbols, ty, of)
    }

    /// A type in Scala's spelling, as far as it is known.
    pub fn show(&self, ty: &Ty) -> String {
        let list = |types: &[Ty]| types.iter().map(|ty| self.show(ty)).collect::<Vec<_>>().join(", ");

        match self.vars.head(&self.vars.guess(ty)) {
            Ty::Param(param) => param.name.to_string(),
            Ty::Class(class, args) => match (&self.symbols[class], self.symbols.written(class, &args)) {
                (object, _) if object.kind == margay_ir::ClassKind::Object => format!("{}.type", object.name),
                (class, args) if args.is_empty() => class.name.to_string(),
                (class, args) => format!("{}[{}]", class.name, list(&args)),
            },
            Ty::Tuple(parts) => format!("({})", list(&parts)),
            Ty::Function(params, result) => match &*params {
                [only] if !matches!(only, Ty::Tuple(_) | Ty::Function(..)) => {
                    format!("{} => {}", self.show(only), self.show(&result))
                }
                _ => format!("({}) => {}", list(&params), self.show(&result)),
            },
            nothing if self.vars.is_nothing(&nothing) => "Nothing".into(),
            Ty::Var(_) | Ty::Uncertain(_) | Ty::Unknown => "?".into(),
            plain => format!("{plain:?}"),
        }
    }
}
