//! A program that has been read.

use margay_ir::{Cancel, ClassId, FunId, Program, Span, Unsupported};
use margay_lower::SourceMap;
use margay_parser::ast::ScalaVersion;
use margay_printer::{Edit, Writer};
use margay_typer::{Diagnostic, Role, SourceFile, Sources, Symbols};

use crate::{Options, Refused, load, load_with, load_with_expression};

/// A program, with what it takes to write new code into its text.
pub struct Loaded {
    pub program: Program,
    pub sources: Sources,
    pub(crate) symbols: Symbols,
    pub(crate) map: SourceMap,
    pub(crate) comments: Vec<Span>,
    pub(crate) hole_words: Vec<Span>,
    pub(crate) errors: Vec<Diagnostic>,
    pub(crate) skipped: Vec<(String, Unsupported)>,
    pub(crate) scala: Option<ScalaVersion>,
}

impl Loaded {
    /// Loads one file of Scala text.
    pub fn from_text(text: &str) -> Result<Loaded, Refused> {
        load(vec![SourceFile::new("Input.scala", text)])
    }

    /// What no compiler accepts. The functions that depend on it are unsupported.
    pub fn errors(&self) -> &[Diagnostic] {
        &self.errors
    }

    pub fn without_errors(self) -> Result<Loaded, Refused> {
        if self.errors.is_empty() {
            Ok(self)
        } else {
            Err(Refused { sources: self.sources, diagnostics: self.errors })
        }
    }

    /// Prints code with the names of this program, and makes edits to its text.
    pub fn writer(&self) -> Writer<'_> {
        Writer {
            program: &self.program,
            symbols: &self.symbols,
            map: &self.map,
            sources: &self.sources,
            comments: &self.comments,
        }
    }

    /// The program with its sequences as they are written. Only values are built with its types.
    pub fn written_program(&self) -> &Program {
        self.map.with_sequences.as_ref().unwrap_or(&self.program)
    }

    /// The user's files with `edits`, which must not overlap, made to them.
    pub fn edited_files(&self, edits: &[Edit]) -> Vec<SourceFile> {
        margay_printer::edited(&self.sources, edits)
    }

    /// The program after `edits`, read as this one was. It is refused if they bring a new error.
    pub fn edited(&self, edits: &[Edit], options: &Options) -> Result<Loaded, Refused> {
        let edited = load_with(self.edited_files(edits), &Options { scala: self.scala, ..options.clone() });
        let is_old = |error: &Diagnostic| self.errors.iter().any(|old| old.message == error.message);
        if edited.errors.len() <= self.errors.len() && edited.errors.iter().all(is_old) {
            Ok(edited)
        } else {
            edited.without_errors()
        }
    }

    /// The program, read as this one was, with a function without parameters that is made of `expression`.
    pub fn with_expression(&self, expression: &str, cancel: &Cancel) -> (Loaded, Option<FunId>) {
        let options = Options { scala: self.scala, cancel: cancel.clone(), ..Options::default() };
        load_with_expression(
            self.edited_files(&[]),
            SourceFile::new("Expression.scala", expression),
            &options,
        )
    }

    /// Where a function's whole definition is written.
    pub fn extent(&self, function: FunId) -> Span {
        self.symbols[function].span
    }

    /// The text of a function's definition, without the indentation of its first line.
    pub fn definition(&self, function: FunId) -> String {
        let span = self.extent(function);
        let before = self.sources.line_before(span);
        let margin = &before[..before.len() - before.trim_start().len()];
        let lines = self.sources.text(span).lines().map(|line| line.strip_prefix(margin).unwrap_or(line));
        lines.collect::<Vec<_>>().join("\n")
    }

    /// All that keeps Margay from reading the function's own text, with that of the functions local to it.
    pub fn obstacles(&self, function: FunId) -> Vec<&Unsupported> {
        let is_inside = |&id: &FunId| {
            self.program[id].flags.synthetic && self.symbols.enclosing(id).any(|outer| outer == function)
        };
        let own =
            self.program[function].unsupported.iter().filter(|_| self.symbols[function].obstacles.is_empty());
        let inner = self
            .symbols
            .function_ids()
            .filter(|&id| id != function && self.program[id].flags.local)
            .filter(is_inside);
        own.chain([function].into_iter().chain(inner).flat_map(|id| &self.symbols[id].obstacles)).collect()
    }

    /// The code outside any function that was not read, each piece with a name and the reason.
    pub fn skipped(&self) -> &[(String, Unsupported)] {
        &self.skipped
    }

    /// Whether a hole is written in the function, which is known even if it could not be checked.
    pub fn mentions_hole(&self, function: FunId) -> bool {
        self.hole_words.iter().any(|&word| self.extent(function).contains(word))
    }

    /// Whether it is a `val` that is evaluated when its object or instance is built.
    pub fn is_strict_val(&self, function: FunId) -> bool {
        self.symbols[function].role == Role::Val && !self.program[function].flags.local
    }

    /// Whether the JVM evaluates all of a function's contract. It does not hold an override to the contract of the
    /// method that it overrides, and it skips that of `StaticChecks`.
    pub fn checks_contract_at_run_time(&self, function: FunId) -> bool {
        let info = &self.symbols[function];
        let is_dispatched = info.receiver_class().is_some_and(|class| {
            let overrides = |&own: &ClassId| {
                self.symbols
                    .ancestors(own)
                    .filter(|&other| self.symbols[other].methods.contains_key(&info.name))
                    .count()
                    > 1
            };
            self.symbols[class].constructors.iter().any(overrides)
        });
        !is_dispatched
            && !self.map.returning.contains(&function)
            && !self.symbols.imports_static_checks(info.scope)
    }

    /// False for a local function, and for a method of a class whose instances are outside the subset.
    pub fn has_name_outside(&self, function: FunId) -> bool {
        self.program[function].flags.method && !self.program[function].flags.local
            || self.symbols[function].module().is_some()
    }

    /// The first of the user's functions that has this name.
    pub fn function(&self, name: &str) -> Option<FunId> {
        self.program
            .function_ids()
            .find(|&id| !self.program[id].flags.bundled && &*self.program[id].name == name)
    }
}
