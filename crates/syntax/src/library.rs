//! The Scala libraries that are embedded in the binary: Leon's, Stainless's and a part of Scala's own.

use std::sync::{LazyLock, Once, OnceLock};

use crate::ast::File;
use crate::{SourceFile, parse};

macro_rules! files {
    ($($path:literal),* $(,)?) => {
        &[$(($path, include_str!(concat!("../library/", $path)))),*]
    };
}

/// Ordinary code. Stainless has the same definitions, so these files serve for both.
const CONTRACTS: &[(&str, &str)] = files![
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

const STAINLESS: &[(&str, &str)] = files!["stainless/lang.scala", "stainless/collection.scala"];
const LIST_LEMMAS: &[(&str, &str)] = files!["stainless/ListSpecs.scala"];
const STANDARD: &[(&str, &str)] = files!["scala/Option.scala", "scala/Either.scala", "scala/List.scala"];

/// Which libraries a program is checked with.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Libraries {
    pub leon: bool,
    pub stainless: bool,
    /// Stainless's `ListSpecs`, which few programs need.
    pub list_lemmas: bool,
    pub standard: bool,
}

impl Libraries {
    /// The package whose `lang` has the words for contracts.
    pub fn root(self) -> Option<&'static str> {
        self.stainless.then_some("stainless").or(self.leon.then_some("leon"))
    }

    pub fn files(self) -> impl Iterator<Item = &'static File> {
        let wanted = (0..).zip(BUNDLED.iter()).filter(move |(_, file)| (file.is_wanted)(self));
        wanted.filter_map(|(id, file)| {
            file.parsed.get_or_init(|| parse::file(id, &file.source.text).ok()).as_ref()
        })
    }

    /// Has another thread parse these, while this one parses the user's files.
    pub fn start_parsing(self) {
        static STARTED: Once = Once::new();
        // Without a thread, they are parsed when they are first needed.
        STARTED.call_once(|| drop(std::thread::Builder::new().spawn(move || self.files().count())));
    }
}

struct Bundled {
    source: SourceFile,
    is_wanted: fn(Libraries) -> bool,
    /// Every result is loaded again before it is proved, so a file is parsed only once.
    parsed: OnceLock<Option<File>>,
}

/// Spans know a file by its position here.
static BUNDLED: LazyLock<Vec<Bundled>> = LazyLock::new(|| {
    let mut all = Vec::new();
    let mut add = |files: &[(&str, &str)], root: &str, is_wanted: fn(Libraries) -> bool| {
        for (name, text) in files {
            let source = SourceFile::new(&name.replace("leon", root), &text.replace("leon", root));
            all.push(Bundled { source, is_wanted, parsed: OnceLock::new() });
        }
    };

    add(CONTRACTS, "leon", |wanted| wanted.leon);
    add(&[CONTRACTS, STAINLESS].concat(), "stainless", |wanted| wanted.stainless);
    add(LIST_LEMMAS, "stainless", |wanted| wanted.stainless && wanted.list_lemmas);
    add(STANDARD, "scala", |wanted| wanted.standard);
    all
});

pub(crate) fn sources() -> impl ExactSizeIterator<Item = SourceFile> {
    BUNDLED.iter().map(|file| file.source.clone())
}

/// The relative path and the text of each file of Leon's library.
pub fn library_files() -> impl Iterator<Item = (&'static str, &'static str)> {
    CONTRACTS.iter().chain(BUILT_IN).copied()
}
