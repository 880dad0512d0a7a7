//! An open file, and places in it. The protocol counts columns in UTF-16 code units.

use std::ops::Range as Bytes;
use std::path::PathBuf;

use lsp_types::{Position, Range, TextEdit, Uri};
use margay_engine::{Cancel, Definition, Diagnostic, Error, Report, Settings, SourceFile};

#[derive(Clone)]
pub struct Document {
    pub uri: Uri,
    pub version: i32,
    pub source: SourceFile,
    /// Cancelled when the text changes, which makes all work on it useless.
    pub outdated: Cancel,
}

/// The files that a document is checked with, itself first, and their functions.
pub struct Program {
    pub files: Vec<SourceFile>,
    pub definitions: Vec<Definition>,
    /// Those in the document itself.
    pub errors: Vec<Diagnostic>,
}

impl Document {
    pub fn new(uri: Uri, version: i32, text: &str) -> Self {
        let path = uri.path().as_estr().decode().into_string_lossy();
        // Spaces keep the columns, and are no error.
        let text = text.strip_prefix('\u{feff}').map_or(text.into(), |rest| format!(" {rest}"));
        Self { source: SourceFile::new(&path, &text), uri, version, outdated: Cancel::default() }
    }

    /// The document alone, or with the other files of its folder if more of it can then be read.
    pub fn program(&self, settings: &Settings) -> Result<Program, Error> {
        let mut settings = settings.clone();
        settings.functions.clear();

        let mut files = vec![self.source.clone()];
        let mut report = margay_engine::check_with(files.clone(), &settings)?;
        if self.unread(&report) > 0 {
            let together: Vec<SourceFile> = files.iter().cloned().chain(self.neighbours()).collect();
            if together.len() > 1
                && let Ok(with_neighbours) = margay_engine::check_with(together.clone(), &settings)
                && self.unread(&with_neighbours) < self.unread(&report)
            {
                (files, report) = (together, with_neighbours);
            }
        }

        let errors = report.diagnostics.into_iter().filter(|error| self.has(error)).collect();
        Ok(Program { definitions: margay_engine::outline_with(files.clone(), &settings)?, files, errors })
    }

    /// How many errors and obstacles `report` finds in the document.
    fn unread(&self, report: &Report) -> usize {
        let places = report.results.iter().flat_map(|result| &result.obstacles).chain(&report.diagnostics);
        places.filter(|place| self.has(place)).count()
    }

    pub fn has(&self, place: &Diagnostic) -> bool {
        *place.file == *self.source.name
    }

    fn neighbours(&self) -> Vec<SourceFile> {
        let own = PathBuf::from(&*self.source.name);
        let entries = own.parent().and_then(|folder| folder.read_dir().ok()).into_iter().flatten().flatten();

        let mut paths: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
        paths.retain(|path| {
            *path != own && path.is_file() && path.extension().is_some_and(|extension| extension == "scala")
        });
        paths.sort();

        let read = |path: &PathBuf| {
            let bytes = std::fs::read(path).ok()?;
            Some(SourceFile::new(
                &path.to_string_lossy(),
                String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}'),
            ))
        };
        paths.iter().filter_map(read).collect()
    }

    pub fn range(&self, bytes: Bytes<usize>) -> Range {
        Range::new(self.position(bytes.start), self.position(bytes.end))
    }

    /// The code on a line, which counts from 1.
    pub fn line_range(&self, line: usize) -> Range {
        let mut lines = self.source.text.split_inclusive('\n');
        let start: usize = lines.by_ref().take(line.saturating_sub(1)).map(str::len).sum();
        let text = lines.next().unwrap_or_default().trim_end();
        self.range(start + text.len() - text.trim_start().len()..start + text.len())
    }

    fn position(&self, offset: usize) -> Position {
        let before = self.source.text.get(..offset).unwrap_or_default();
        let line = before.rsplit('\n').next().unwrap_or_default();
        Position::new(before.matches('\n').count() as u32, line.encode_utf16().count() as u32)
    }

    /// One edit that gives the document the text `new`. It leaves out the lines that stay, at both ends.
    pub fn edit_to(&self, new: &str) -> TextEdit {
        let old = &*self.source.text;
        let same = |pairs: &mut dyn Iterator<Item = (&str, &str)>| -> usize {
            pairs.take_while(|(a, b)| a == b).map(|(a, _)| a.len()).sum()
        };

        let start = same(&mut old.split_inclusive('\n').zip(new.split_inclusive('\n')));
        let kept =
            same(&mut old[start..].split_inclusive('\n').rev().zip(new[start..].split_inclusive('\n').rev()));
        TextEdit::new(self.range(start..old.len() - kept), new[start..new.len() - kept].into())
    }
}
