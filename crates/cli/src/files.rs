//! Reading and writing files.

use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use margay_engine::{Diagnostic, SourceFile};

#[derive(Debug, thiserror::Error)]
pub enum FileError {
    #[error("cannot read {}: {}", .0.display(), .1)]
    Read(PathBuf, std::io::Error),
    #[error("cannot write {}: {}", .0.display(), .1)]
    Write(PathBuf, std::io::Error),
    #[error("{} is not UTF-8 text", .0.display())]
    NotText(PathBuf),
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
        | Self::NoSources(path)
        | Self::Changed(path)) = self;
        Diagnostic::general(&path.to_string_lossy(), self.to_string())
    }
}

pub struct InputFile {
    /// Absent for standard input.
    pub path: Option<PathBuf>,
    pub source: SourceFile,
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
        std::io::stdin().read_to_end(&mut bytes)
    } else {
        std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes))
    };
    outcome.map_err(|error| FileError::Read(path.into(), error))?;
    let text = String::from_utf8(bytes).map_err(|_| FileError::NotText(path.into()))?;

    let name = if is_standard_input { "<stdin>".into() } else { path.to_string_lossy() };
    Ok(InputFile { path: (!is_standard_input).then(|| path.into()), source: SourceFile::new(&name, &text) })
}

/// Replaces the text of a file that was read as `before`, unless someone else has changed it since.
pub fn rewrite(path: &Path, before: &str, after: &str) -> Result<(), FileError> {
    if *read(path)?.source.text != *before {
        return Err(FileError::Changed(path.into()));
    }
    write(path, after)
}

/// Writes all of `text` or nothing. An existing file keeps its permissions, and a link stays a link.
pub fn write(path: &Path, text: &str) -> Result<(), FileError> {
    let attempt = || {
        let existing = path.metadata().ok();
        // A device or a pipe cannot be replaced, and a link to nothing is followed.
        if existing.as_ref().map_or(path.is_symlink(), |existing| !existing.is_file()) {
            return std::fs::write(path, text);
        }

        let target = path.canonicalize().or_else(|_| std::path::absolute(path))?;
        // Unlike a temporary file's, the permissions of a file made this way are the usual ones.
        let mut draft = tempfile::Builder::new()
            .make_in(target.parent().unwrap_or(Path::new(".")), |draft| std::fs::File::create_new(draft))?;
        existing.map(|existing| draft.as_file().set_permissions(existing.permissions())).transpose()?;
        draft.write_all(text.as_bytes())?;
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
