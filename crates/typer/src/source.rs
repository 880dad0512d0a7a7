//! Source files, and messages about places in them.

use std::sync::{Arc, OnceLock};

use margay_ir::Span;

use crate::library;

/// A text, with the name that messages call it by.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SourceFile {
    pub name: Arc<str>,
    pub text: Arc<str>,
}

impl SourceFile {
    pub fn new(name: &str, text: &str) -> Self {
        Self { name: name.into(), text: text.into() }
    }

    /// The line and column of the byte at `offset`.
    pub fn position(&self, offset: usize) -> Position {
        let before = self.text.get(..offset).unwrap_or_default();
        let line = before.rsplit('\n').next().unwrap_or_default();
        Position { line: 1 + before.matches('\n').count(), column: 1 + line.chars().count() }
    }
}

/// Lines and columns count from 1; a column counts characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

/// The files of a program: the bundled library's, then the user's.
#[derive(Clone, Debug)]
pub struct Sources {
    files: Vec<SourceFile>,
    /// For each file, the offsets of its line feeds.
    line_ends: Vec<OnceLock<Vec<usize>>>,
}

impl Sources {
    pub fn new(user_files: Vec<SourceFile>) -> Self {
        let files: Vec<SourceFile> = library::sources().chain(user_files).collect();
        Self { line_ends: vec![OnceLock::new(); files.len()], files }
    }

    /// The user's files, each with the number that spans know it by.
    pub fn user_files(&self) -> impl Iterator<Item = (u32, &SourceFile)> {
        (0..).zip(&self.files).skip(library::sources().len())
    }

    pub fn file(&self, span: Span) -> &SourceFile {
        &self.files[span.file as usize]
    }

    pub fn text(&self, span: Span) -> &str {
        self.file(span).text.get(span.range()).unwrap_or_default()
    }

    pub fn position(&self, span: Span) -> Position {
        let feeds = || self.file(span).text.match_indices('\n').map(|(at, _)| at).collect();
        let ends = self.line_ends[span.file as usize].get_or_init(feeds);
        Position {
            line: 1 + ends.partition_point(|&end| end < span.start as usize),
            column: 1 + self.line_before(span).chars().count(),
        }
    }

    /// The text between the start of the span's line and the span.
    pub fn line_before(&self, span: Span) -> &str {
        self.before(span).rsplit('\n').next().unwrap_or_default()
    }

    pub fn line_after(&self, span: Span) -> &str {
        self.file(span).text.get(span.end as usize..).and_then(|rest| rest.lines().next()).unwrap_or_default()
    }

    fn before(&self, span: Span) -> &str {
        self.text(Span { start: 0, end: span.start, ..span })
    }
}

/// A syntax or type error.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    pub span: Span,
    pub message: String,
}

impl Diagnostic {
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into() }
    }
}
