//! Reading and writing files.

use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use margay_engine::{Diagnostic, SourceFile};

use crate::encoding::Encoding;
use crate::{hard_links, interrupt};

/// More than the largest program takes in any encoding. A device may have no end.
const MOST_BYTES: u64 = 9 << 20;

#[derive(Debug, thiserror::Error)]
pub enum FileError {
    #[error("cannot read {}: {}", .0.display(), .1)]
    Read(PathBuf, std::io::Error),
    #[error("cannot write {}: {}", .0.display(), .1)]
    Write(PathBuf, std::io::Error),
    #[error("{} is not text in UTF-8, UTF-16 or Latin-1: it has a NUL, or half a character", .0.display())]
    NotText(PathBuf),
    #[error("{} is larger than the limit of 4 MiB", .0.display())]
    TooLarge(PathBuf),
    #[error("the result has a character that the encoding of {} lacks; save that file as UTF-8", .0.display())]
    Unencodable(PathBuf),
    #[error("there is no .scala file in {}", .0.display())]
    NoSources(PathBuf),
    #[error("{} changed while Margay was working, and is left as it is", .0.display())]
    Changed(PathBuf),
}

impl FileError {
    pub fn diagnostic(&self) -> Diagnostic {
        let (Self::Read(path, _)
        | Self::Write(path, _)
        | Self::NotText(path)
        | Self::TooLarge(path)
        | Self::Unencodable(path)
        | Self::NoSources(path)
        | Self::Changed(path)) = self;
        Diagnostic::general(&path.to_string_lossy(), self.to_string())
    }
}

#[derive(Clone, PartialEq)]
pub struct InputFile {
    /// Absent for standard input.
    pub path: Option<PathBuf>,
    pub source: SourceFile,
    pub encoding: Encoding,
}

impl InputFile {
    /// Replaces the file's text, unless someone else has changed it since it was read.
    pub fn rewrite(&self, text: &str) -> Result<(), FileError> {
        let Some(path) = &self.path else { return Ok(()) };
        if read(path)? != *self {
            return Err(FileError::Changed(path.clone()));
        }
        self.write_as(path, text)
    }

    /// Writes `text` to `path`, in the encoding of this file.
    pub fn write_as(&self, path: &Path, text: &str) -> Result<(), FileError> {
        write(
            path,
            self.encoding.encode(text).ok_or_else(|| FileError::Unencodable((*self.source.name).into()))?,
        )
    }
}

pub fn sources(inputs: &[InputFile]) -> Vec<SourceFile> {
    inputs.iter().map(|input| input.source.clone()).collect()
}

pub fn read_all(paths: &[PathBuf]) -> Result<Vec<InputFile>, FileError> {
    let mut found = Vec::new();
    for path in paths {
        let before = found.len();
        if path.is_dir() {
            collect(path, &mut found)?
        } else {
            found.push(path.clone())
        }
        if found.len() == before {
            return Err(FileError::NoSources(path.clone()));
        }
    }

    // A file that is named twice would define everything twice.
    let mut seen = std::collections::HashSet::new();
    found.retain(|path| seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone())));
    found.iter().map(|path| read(path)).collect()
}

fn collect(folder: &Path, found: &mut Vec<PathBuf>) -> Result<(), FileError> {
    let entries = folder.read_dir().and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let mut paths: Vec<PathBuf> = entries
        .map_err(|error| FileError::Read(folder.into(), error))?
        .iter()
        .map(|entry| entry.path())
        .collect();
    paths.sort();

    for path in paths {
        // A link to a folder may lead in a circle.
        if path.is_dir() && !path.is_symlink() {
            collect(&path, found)?;
        } else if path.extension().is_some_and(|extension| extension == "scala") {
            found.push(path);
        }
    }
    Ok(())
}

pub fn read(path: &Path) -> Result<InputFile, FileError> {
    let is_standard_input = path == Path::new("-");
    let mut bytes = Vec::new();

    let outcome = if is_standard_input {
        std::io::stdin().take(MOST_BYTES + 1).read_to_end(&mut bytes)
    } else {
        std::fs::File::open(path).and_then(|file| file.take(MOST_BYTES + 1).read_to_end(&mut bytes))
    };
    outcome.map_err(|error| FileError::Read(path.into(), error))?;
    if bytes.len() as u64 > MOST_BYTES {
        return Err(FileError::TooLarge(path.into()));
    }
    let (text, encoding) = Encoding::decode(&bytes).ok_or_else(|| FileError::NotText(path.into()))?;

    let name = if is_standard_input { "<stdin>".into() } else { path.to_string_lossy() };
    Ok(InputFile {
        path: (!is_standard_input).then(|| path.into()),
        source: SourceFile::new(&name, &text),
        encoding,
    })
}

/// Writes all of `text` or nothing. An existing file keeps its permissions and its links.
pub fn write(path: &Path, text: impl AsRef<[u8]>) -> Result<(), FileError> {
    let text = text.as_ref();
    let attempt = || {
        let existing = path.metadata().ok();
        // A device or a pipe cannot be replaced, and a link to nothing is followed.
        if existing.as_ref().map_or(path.is_symlink(), |existing| !existing.is_file()) {
            return std::fs::write(path, text);
        }

        let _writing = interrupt::hold_off();
        let target = path.canonicalize().or_else(|_| std::path::absolute(path))?;
        if existing.as_ref().is_some_and(hard_links::has_other_names) {
            return hard_links::overwrite(&target, text);
        }

        // Unlike a temporary file's, the permissions of a file made this way are the usual ones.
        let mut draft = tempfile::Builder::new()
            .make_in(target.parent().unwrap_or(Path::new(".")), |draft| std::fs::File::create_new(draft))?;
        existing.map(|existing| draft.as_file().set_permissions(existing.permissions())).transpose()?;
        draft.write_all(text)?;
        draft.persist(target).map(drop).map_err(|failure| failure.error)
    };
    attempt().map_err(|error| FileError::Write(path.into(), error))
}

/// Writes each text to its path below `folder`, and makes the folders on the way.
pub fn write_all<'a>(
    folder: &Path,
    files: impl IntoIterator<Item = (&'a str, impl AsRef<str>)>,
) -> Result<(), FileError> {
    for (relative, text) in files {
        let path = folder.join(relative);
        std::fs::create_dir_all(path.parent().unwrap_or(folder))
            .map_err(|error| FileError::Write(path.clone(), error))?;
        write(&path, text.as_ref())?;
    }
    Ok(())
}
