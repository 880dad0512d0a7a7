//! Where the functions of a program are, for editors.

use std::ops::Range;

use margay_syntax::SourceFile;

use crate::{Error, Settings, load, select, watchdog};

/// One of the user's functions.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Definition {
    /// Its qualified name, for [`Settings::functions`](crate::Settings::functions).
    pub function: String,
    /// The name of its file.
    pub file: String,
    /// The bytes of that file that define it.
    pub bytes: Range<usize>,
    /// Whether there is something to synthesize.
    pub has_holes: bool,
    /// Whether it has an `ensuring`.
    pub has_postcondition: bool,
}

/// Parses and type-checks `files`, and lists their functions.
pub fn outline(files: Vec<SourceFile>) -> Result<Vec<Definition>, Error> {
    outline_with(files, &Settings::default())
}

/// Like [`outline`], reading the files as `settings` say.
pub fn outline_with(files: Vec<SourceFile>, settings: &Settings) -> Result<Vec<Definition>, Error> {
    watchdog::on_large_stack(|| {
        let loaded = load::input(&files, settings)?;

        let definition = |id| {
            let (function, extent) = (&loaded.program[id], loaded.extent(id));
            Definition {
                function: select::qualified(function).trim_start_matches('.').into(),
                file: loaded.sources.file(extent).name.to_string(),
                bytes: extent.range(),
                has_holes: function.has_holes(),
                has_postcondition: function.post.is_some(),
            }
        };
        Ok(select::user_functions(&loaded.program).map(definition).collect())
    })
}
