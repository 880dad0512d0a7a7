//! Runs the stages of the front end on the files of one program.

use margay_ir::{Cancel, FunId, Span};
use margay_parser::ast::{File, Node, ScalaVersion};
use margay_typer::{Diagnostic, Input, SourceFile, Sources};

use crate::Loaded;

/// How to read a program.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// Without one, each file shows its own.
    pub scala: Option<ScalaVersion>,
    /// Whether to read all of the bundled libraries, and not just what the program needs.
    pub reads_whole_libraries: bool,
    pub cancel: Cancel,
}

/// Input that is not a well-typed program.
#[derive(Debug)]
pub struct Refused {
    pub sources: Sources,
    pub diagnostics: Vec<Diagnostic>,
}

/// Parses and type-checks `files` as one program, together with the bundled libraries. Any error refuses it.
pub fn load(files: Vec<SourceFile>) -> Result<Loaded, Refused> {
    load_with(files, &Options::default()).without_errors()
}

/// Like [`load`], but an error costs only the functions that depend on it. If it is cancelled, every function
/// that was not finished is unsupported.
pub fn load_with(files: Vec<SourceFile>, options: &Options) -> Loaded {
    read(Sources::new(files), None, options).0
}

/// Like [`load_with`], and makes a function without parameters of `expression`, which sees every object.
pub fn load_with_expression(
    mut files: Vec<SourceFile>,
    expression: SourceFile,
    options: &Options,
) -> (Loaded, Option<FunId>) {
    files.push(expression);
    let sources = Sources::new(files);
    let last = sources.user_files().last().map(|(file, _)| file);
    read(sources, last, options)
}

fn read(sources: Sources, expression: Option<u32>, options: &Options) -> (Loaded, Option<FunId>) {
    let parse = |(id, file): (u32, &SourceFile)| (id, margay_parser::parse(id, &file.text, options.scala));
    let mut files: Vec<(u32, File)> = sources.user_files().map(parse).collect();
    let statements = files.pop_if(|(id, _)| Some(*id) == expression);

    let whole = |id: u32| Span {
        file: id,
        start: 0,
        end: sources.file(Span { file: id, ..Span::default() }).text.len() as u32,
    };
    let mut typed = margay_typer::check(&Input {
        files: &files,
        expression: statements.as_ref().map(|(id, file)| (file, whole(*id))),
        checks_libraries: options.reads_whole_libraries,
        cancel: &options.cancel,
    });

    let (errors, skipped, entry) =
        (std::mem::take(&mut typed.errors), std::mem::take(&mut typed.skipped), typed.expression);
    let margay_lower::Lowered { program, symbols, map } = margay_lower::lower(typed);
    let loaded = Loaded {
        program,
        sources,
        symbols,
        map,
        comments: files.iter().flat_map(|(_, file)| file.comments.iter().copied()).collect(),
        hole_words: files.iter().flat_map(|(_, file)| hole_words(file)).collect(),
        errors,
        skipped,
        scala: options.scala,
    };
    (loaded, entry)
}

/// Each `choose`, `???` and `?`, even in code that cannot be checked.
fn hole_words(file: &File) -> Vec<Span> {
    let mut words = Vec::new();
    file.walk(&mut |node| match node {
        Node::Term(term) if ["choose", "???", "?"].iter().any(|word| term.is_name(word)) => {
            words.push(term.span)
        }
        _ => {}
    });
    words
}
