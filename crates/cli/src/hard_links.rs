//! Writing a file that has several names. Replacing it would part them, so it is changed in place.

use std::fs::{File, Metadata};
use std::io::{Error, Read, Result, Seek, Write};
use std::path::Path;

#[cfg(unix)]
pub fn has_other_names(file: &Metadata) -> bool {
    std::os::unix::fs::MetadataExt::nlink(file) > 1
}

#[cfg(not(unix))]
pub fn has_other_names(_: &Metadata) -> bool {
    false
}

/// The old text is in a copy beside the file until the new text is on the disk, and is put back after a failure.
pub fn overwrite(path: &Path, text: &[u8]) -> Result<()> {
    let mut file = File::options().read(true).write(true).open(path)?;
    let mut old_text = Vec::new();
    file.read_to_end(&mut old_text)?;

    let mut copy = tempfile::Builder::new()
        .prefix(path.file_name().unwrap_or_default())
        .suffix(".orig")
        .tempfile_in(path.parent().unwrap_or(Path::new(".")))?;
    copy.write_all(&old_text)?;
    copy.as_file().sync_all()?;

    let Err(failure) = replace_contents(&mut file, text) else { return Ok(()) };
    if replace_contents(&mut file, &old_text).is_ok() {
        return Err(failure);
    }

    copy.disable_cleanup(true);
    Err(Error::new(failure.kind(), format!("{failure}; its old text is in {}", copy.path().display())))
}

/// The file is cut only at the end, so that even a full disk has room for the old text.
fn replace_contents(file: &mut File, text: &[u8]) -> Result<()> {
    file.rewind()?;
    file.write_all(text)?;
    file.set_len(text.len() as u64)?;
    file.sync_all()
}
