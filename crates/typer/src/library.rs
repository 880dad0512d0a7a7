//! The Scala libraries that are embedded in the binary: Leon's, Stainless's and a part of Scala's own.

use std::sync::{LazyLock, OnceLock};

use margay_ir::Span;
use margay_parser::ast::{File, Ident, Item, Node, PatternKind, ScalaVersion, TermKind, TypeKind};

use crate::SourceFile;
use crate::demand::Index;

macro_rules! files {
    ($($path:literal),* $(,)?) => {
        &[$(($path, include_str!(concat!("../library/", $path)))),*]
    };
}

type Files = &'static [(&'static str, &'static str)];

/// Files of one library. A program is first read without the `rare` ones, if it can be.
struct Group {
    core: Files,
    rare: Files,
}

/// Stainless has the same definitions, so these files serve for both.
const SHARED: Group = Group {
    core: files![
        "leon/lang/Option.scala",
        "leon/collection/List.scala",
        "leon/lang/Set.scala",
        "leon/lang/Bag.scala",
        "leon/lang/Map.scala",
    ],
    rare: files!["leon/lang/Either.scala", "leon/lang/Real.scala"],
};

const LEON: Group = Group {
    core: files![
        "leon/math/package.scala",
        "leon/proof/package.scala",
        "leon/lang/package.scala",
        "leon/lang/StaticChecks.scala",
        "leon/lang/synthesis/package.scala",
    ],
    rare: files!["leon/collection/ListOps.scala", "leon/collection/ListSpecs.scala"],
};

const STAINLESS: Group = Group {
    core: files![
        "stainless/lang/package.scala",
        "stainless/lang/StaticChecks.scala",
        "stainless/math/package.scala",
        "stainless/proof/package.scala",
        "stainless/equations/package.scala",
    ],
    rare: files![
        "stainless/collection/extensions.scala",
        "stainless/collection/ListOps.scala",
        "stainless/collection/ListSpecs.scala",
        "stainless/covcollection/List.scala",
        "stainless/covcollection/ListOps.scala",
        "stainless/covcollection/Option.scala",
        "stainless/lang/Try.scala",
        "stainless/math/Nat.scala",
        "stainless/proof/BoundedQuantifiers.scala",
    ],
};

/// The typer knows annotations by their names. Only the compiler reads this.
const ANNOTATIONS: Group = Group { core: files!["leon/annotation/annotations.scala"], rare: &[] };

const STANDARD: Group = Group {
    core: files![
        "scala/generated.scala",
        "scala/Option.scala",
        "scala/Either.scala",
        "scala/Seq.scala",
        "scala/List.scala",
        "scala/Set.scala",
        "scala/Map.scala",
        "scala/Bag.scala"
    ],
    rare: files![
        "scala/companions.scala",
        "scala/java.scala",
        "scala/math.scala",
        "scala/mutable.scala",
        "scala/Ordering.scala",
        "scala/Try.scala",
        "scala/members/numbers.scala",
        "scala/members/options.scala",
        "scala/members/patterns.scala",
        "scala/members/primitives.scala",
        "scala/members/sequences.scala",
        "scala/members/sets.scala",
        "scala/members/strings.scala",
    ],
};

/// The file that the spans of generated code are in.
pub(crate) const GENERATED: u32 = 0;

impl Group {
    /// Each file, with whether it is rare.
    fn files(&self) -> impl Iterator<Item = (&'static (&'static str, &'static str), bool)> + use<> {
        self.core.iter().map(|file| (file, false)).chain(self.rare.iter().map(|file| (file, true)))
    }
}

/// The libraries that a program names, besides Scala's own.
#[derive(Clone, Copy, Debug, Default)]
pub struct Libraries {
    pub leon: bool,
    pub stainless: bool,
    /// Whether their rare files are read too.
    pub(crate) are_whole: bool,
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

    pub(crate) fn files(self) -> impl Iterator<Item = &'static Parsed> {
        let wanted = (0..).zip(BUNDLED.iter()).filter(move |(_, file)| match file.root {
            _ if file.is_rare && !self.are_whole => false,
            "leon" => self.leon,
            "stainless" => self.stainless,
            _ => true,
        });
        wanted.map(|(id, file)| {
            let version = if file.root == "leon" { ScalaVersion::Scala2 } else { ScalaVersion::Scala3 };
            file.parsed.get_or_init(|| {
                let tree = margay_parser::parse(id, &file.source.text, Some(version));
                Parsed { index: Index::of(&tree), tree }
            })
        })
    }
}

pub(crate) struct Parsed {
    pub tree: File,
    pub index: Index,
}

struct Bundled {
    source: SourceFile,
    root: &'static str,
    is_rare: bool,
    /// Every result is loaded again before it is proved, so a file is parsed only once.
    parsed: OnceLock<Parsed>,
}

/// Spans know a file by its position here.
static BUNDLED: LazyLock<Vec<Bundled>> = LazyLock::new(|| {
    let groups = [
        (STANDARD, "scala"),
        (SHARED, "leon"),
        (LEON, "leon"),
        (SHARED, "stainless"),
        (STAINLESS, "stainless"),
    ];
    let of_group = |(group, root): (Group, &'static str)| {
        group.files().map(move |(file, is_rare)| Bundled {
            source: in_package(root, file),
            root,
            is_rare,
            parsed: OnceLock::new(),
        })
    };
    groups.into_iter().flat_map(of_group).collect()
});

/// Whether `span` is in the model of Scala's own library.
pub(crate) fn is_standard(span: Span) -> bool {
    BUNDLED.get(span.file as usize).is_some_and(|file| file.root == "scala")
}

pub(crate) fn is_rare(span: Span) -> bool {
    BUNDLED.get(span.file as usize).is_some_and(|file| file.is_rare)
}

fn in_package(root: &str, (name, text): &(&str, &str)) -> SourceFile {
    match root {
        "stainless" => SourceFile::new(&name.replace("leon", root), &text.replace("leon", root)),
        _ => SourceFile::new(name, text),
    }
}

pub(crate) fn sources() -> impl ExactSizeIterator<Item = SourceFile> {
    BUNDLED.iter().map(|file| file.source.clone())
}

/// The relative path and the text of each file of Leon's library.
pub fn library_files() -> impl Iterator<Item = (&'static str, &'static str)> {
    [SHARED, LEON, ANNOTATIONS].into_iter().flat_map(|group| group.files()).map(|(file, _)| *file)
}

/// The files of Stainless's library, named by their relative paths. They need Scala 3.
pub fn stainless_files() -> impl Iterator<Item = SourceFile> {
    let files = [SHARED, STAINLESS, ANNOTATIONS].into_iter().flat_map(|group| group.files());
    files.map(|(file, _)| in_package("stainless", file))
}
