//! The Scala libraries that are embedded in the binary: Leon's, Stainless's and a part of Scala's own.

use std::sync::{LazyLock, OnceLock};

use margay_parser::ast::{File, Ident, Item, Node, PatternKind, ScalaVersion, TermKind, TypeKind};

use crate::SourceFile;

macro_rules! files {
    ($($path:literal),* $(,)?) => {
        &[$(($path, include_str!(concat!("../library/", $path)))),*]
    };
}

type Files = &'static [(&'static str, &'static str)];

/// Stainless has the same definitions, so these files serve for both.
const SHARED: Files = files![
    "leon/lang/Option.scala",
    "leon/collection/List.scala",
    "leon/lang/Set.scala",
    "leon/lang/Bag.scala",
    "leon/lang/Map.scala",
];

const LEON: Files = files![
    "leon/math/package.scala",
    "leon/proof/package.scala",
    "leon/lang/package.scala",
    "leon/lang/StaticChecks.scala",
    "leon/lang/synthesis/package.scala",
];

const STAINLESS: Files = files![
    "stainless/lang/Either.scala",
    "stainless/lang/package.scala",
    "stainless/lang/StaticChecks.scala",
    "stainless/collection/extensions.scala",
    "stainless/collection/ListSpecs.scala",
    "stainless/math/package.scala",
    "stainless/proof/package.scala",
    "stainless/equations/package.scala",
];

/// The typer knows annotations by their names. Only the compiler reads this.
const ANNOTATIONS: Files = files!["leon/annotation/annotations.scala"];

const STANDARD: Files = files![
    "scala/Option.scala",
    "scala/Either.scala",
    "scala/List.scala",
    "scala/Set.scala",
    "scala/Map.scala",
    "scala/Bag.scala"
];

/// The libraries that a program names, besides Scala's own.
#[derive(Clone, Copy, Debug, Default)]
pub struct Libraries {
    pub leon: bool,
    pub stainless: bool,
}

impl Libraries {
    pub(crate) fn named_in(files: &[(u32, File)]) -> Self {
        let mut libraries = Self::default();
        let mut note = |path: &[Ident]| {
            let root = path.iter().find(|part| &*part.name != "_root_").map(|root| &*root.name);
            libraries.leon |= root == Some("leon");
            libraries.stainless |= root == Some("stainless");
        };

        for (_, file) in files {
            file.walk(&mut |node| match node {
                Node::Item(Item::Package(path, _)) => note(path),
                Node::Item(Item::Import(import) | Item::Export(import)) => note(&import.path),
                Node::Type(tree) if let TypeKind::Named(path, _) = &tree.kind => {
                    note(&path[..path.len().saturating_sub(1)])
                }
                Node::Pattern(pattern) if let PatternKind::Apply(path, ..) = &pattern.kind => note(path),
                Node::Term(term)
                    if let TermKind::Select(prefix, _) = &term.kind
                        && let TermKind::Select(root, _) = &prefix.kind
                        && let TermKind::Name(root) = &root.kind =>
                {
                    note(std::slice::from_ref(root))
                }
                _ => {}
            });
        }
        libraries
    }

    /// The package whose `lang` has the words for contracts.
    pub fn root(self) -> Option<&'static str> {
        self.stainless.then_some("stainless").or(self.leon.then_some("leon"))
    }

    pub(crate) fn files(self) -> impl Iterator<Item = &'static File> {
        let wanted = (0..).zip(BUNDLED.iter()).filter(move |(_, file)| match file.root {
            "leon" => self.leon,
            "stainless" => self.stainless,
            _ => true,
        });
        wanted.map(|(id, file)| {
            let version = if file.root == "leon" { ScalaVersion::Scala2 } else { ScalaVersion::Scala3 };
            file.parsed.get_or_init(|| margay_parser::parse(id, &file.source.text, Some(version)))
        })
    }
}

struct Bundled {
    source: SourceFile,
    root: &'static str,
    /// Every result is loaded again before it is proved, so a file is parsed only once.
    parsed: OnceLock<File>,
}

/// Spans know a file by its position here.
static BUNDLED: LazyLock<Vec<Bundled>> = LazyLock::new(|| {
    let groups = [
        (SHARED, "leon"),
        (LEON, "leon"),
        (SHARED, "stainless"),
        (STAINLESS, "stainless"),
        (STANDARD, "scala"),
    ];
    let of_group = |(files, root): (Files, &'static str)| {
        files.iter().map(move |file| Bundled {
            source: in_package(root, file),
            root,
            parsed: OnceLock::new(),
        })
    };
    groups.into_iter().flat_map(of_group).collect()
});

fn in_package(root: &str, (name, text): &(&str, &str)) -> SourceFile {
    SourceFile::new(&name.replace("leon", root), &text.replace("leon", root))
}

pub(crate) fn sources() -> impl ExactSizeIterator<Item = SourceFile> {
    BUNDLED.iter().map(|file| file.source.clone())
}

/// The relative path and the text of each file of Leon's library.
pub fn library_files() -> impl Iterator<Item = (&'static str, &'static str)> {
    [SHARED, LEON, ANNOTATIONS].into_iter().flatten().copied()
}

/// The files of Stainless's library, named by their relative paths. They need Scala 3.
pub fn stainless_files() -> impl Iterator<Item = SourceFile> {
    [SHARED, STAINLESS, ANNOTATIONS].into_iter().flatten().map(|file| in_package("stainless", file))
}
