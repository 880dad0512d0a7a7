//! The Scala library that is embedded in the binary.

use std::sync::{LazyLock, Once};

use crate::ast::File;
use crate::parse;

macro_rules! files {
    ($($path:literal),* $(,)?) => {
        &[$(($path, include_str!(concat!("../library/", $path)))),*]
    };
}

/// Ordinary code, which is type-checked with every program.
pub(crate) const LOADED: &[(&str, &str)] = files![
    "leon/lang/Option.scala",
    "leon/collection/List.scala",
    "leon/math/package.scala",
    "leon/proof/package.scala"
];

/// What the type checker has built in. Only scalac reads these.
const BUILT_IN: &[(&str, &str)] = files![
    "leon/annotation/annotations.scala",
    "leon/lang/package.scala",
    "leon/lang/Bag.scala",
    "leon/lang/Map.scala",
    "leon/lang/StaticChecks.scala",
    "leon/lang/synthesis/package.scala",
];

/// Every result is loaded again before it is proved, so the library is parsed only once.
pub(crate) static PARSED: LazyLock<Vec<File>> = LazyLock::new(|| {
    (0..).zip(LOADED).filter_map(|(file, (_, text))| parse::file(file, text).ok()).collect()
});

/// Has another thread parse the library, while this one parses the user's files.
pub(crate) fn start_parsing() {
    static STARTED: Once = Once::new();
    // Without a thread, it is parsed when it is first needed.
    STARTED.call_once(|| drop(std::thread::Builder::new().spawn(|| LazyLock::force(&PARSED))));
}

/// The relative path and the text of each file of the library.
pub fn library_files() -> impl Iterator<Item = (&'static str, &'static str)> {
    LOADED.iter().chain(BUILT_IN).copied()
}
