//! The Scala libraries that are embedded in the binary: Leon's, Stainless's and a part of Scala's own.

use std::sync::{LazyLock, Once, OnceLock};

use crate::ast::File;
use crate::{SourceFile, parse};

macro_rules! files {
    ($($path:literal),* $(,)?) => {
        &[$(($path, include_str!(concat!("../library/", $path)))),*]
    };
}

// Ordinary code. Stainless has the same definitions, so these files serve for both.
const OPTION: &[(&str, &str)] = files!["leon/lang/Option.scala"];
const LIST: &[(&str, &str)] = files!["leon/collection/List.scala"];
const MATH: &[(&str, &str)] = files!["leon/math/package.scala"];
const PROOF: &[(&str, &str)] = files!["leon/proof/package.scala"];

/// What the type checker has built in. Only scalac reads these.
const BUILT_IN: &[(&str, &str)] = files![
    "leon/annotation/annotations.scala",
    "leon/lang/package.scala",
    "leon/lang/Bag.scala",
    "leon/lang/Map.scala",
    "leon/lang/StaticChecks.scala",
    "leon/lang/synthesis/package.scala",
];

const STAINLESS_LANG: &[(&str, &str)] = files!["stainless/lang.scala"];
const STAINLESS_LIST: &[(&str, &str)] = files!["stainless/collection.scala"];
const LIST_LEMMAS: &[(&str, &str)] = files!["stainless/ListSpecs.scala"];
const STANDARD: &[(&str, &str)] = files!["scala/Option.scala", "scala/Either.scala", "scala/List.scala"];

/// What the package `collection` defines, but for extension methods.
pub(crate) const LIST_NAMES: [&str; 6] = ["List", "Cons", "Nil", "::", "ListOps", "ListSpecs"];

/// Which libraries a program is checked with. Reading them takes longer than many a search, so each part is
/// read only if it is needed.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Libraries {
    pub leon: bool,
    pub stainless: bool,
    pub standard: bool,
    /// Whether to read the package `collection` of Leon or Stainless.
    pub lists: bool,
    list_lemmas: bool,
    math: bool,
    proof: bool,
}

impl Libraries {
    /// A guess from the text alone. Checking shows if `lists` or `standard` is needed after all.
    pub fn likely_for(texts: &[&str]) -> Self {
        let mention = |word: &str| texts.iter().any(|text| text.contains(word));
        let is_wildcard = |after: &str| after.starts_with("._") || after.starts_with(".*");
        let names_a_member = texts.iter().any(|text| !text.split("collection").skip(1).all(is_wildcard));

        Self {
            lists: names_a_member
                || mention("ListSpecs")
                || (mention("collection") && mention("List") && !mention("class List")),
            list_lemmas: mention("ListSpecs"),
            math: mention("math"),
            proof: mention("proof"),
            ..Self::default()
        }
        .with_roots(mention("leon."), mention("stainless."))
    }

    pub fn with_roots(self, leon: bool, stainless: bool) -> Self {
        Self { leon, stainless, standard: !leon && !stainless, ..self }
    }

    /// With the parts that a name was looked for in.
    pub fn with_missing(self, lists: bool, standard: bool) -> Self {
        Self { lists: self.lists || lists, standard: self.standard || standard, ..self }
    }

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

    add(OPTION, "leon", |wanted| wanted.leon);
    add(LIST, "leon", |wanted| wanted.leon && wanted.lists);
    add(MATH, "leon", |wanted| wanted.leon && wanted.math);
    add(PROOF, "leon", |wanted| wanted.leon && wanted.proof);
    add(&[OPTION, STAINLESS_LANG].concat(), "stainless", |wanted| wanted.stainless);
    add(&[LIST, STAINLESS_LIST].concat(), "stainless", |wanted| wanted.stainless && wanted.lists);
    add(MATH, "stainless", |wanted| wanted.stainless && wanted.math);
    add(PROOF, "stainless", |wanted| wanted.stainless && wanted.proof);
    add(LIST_LEMMAS, "stainless", |wanted| wanted.stainless && wanted.list_lemmas);
    add(STANDARD, "scala", |wanted| wanted.standard);
    all
});

pub(crate) fn sources() -> impl ExactSizeIterator<Item = SourceFile> {
    BUNDLED.iter().map(|file| file.source.clone())
}

/// The relative path and the text of each file of Leon's library.
pub fn library_files() -> impl Iterator<Item = (&'static str, &'static str)> {
    [OPTION, LIST, MATH, PROOF, BUILT_IN].into_iter().flatten().copied()
}
