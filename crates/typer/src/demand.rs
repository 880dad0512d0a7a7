//! Which definitions of the libraries a program can need, to go by the names in its syntax trees.
//!
//! A function in a rare file, or one marked `@onDemand`, is entered only if its name can be reached. A name that
//! is wrongly left out makes code unsupported, and never gives it another meaning.

use margay_ir::Name;
use margay_parser::ast::{Def, File, Item, Modifier, Node, PatternKind, TermKind, TypeKind};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Libraries, library};

/// What the typer calls where the text does not name it.
const IMPLIED: [&str; 10] =
    ["apply", "unapply", "update", "updated", "toList", "toSeq", "toMap", "from", "empty", "mkString"];

/// For each definition of a file that is entered on demand, the names in it.
#[derive(Default)]
pub(crate) struct Index {
    mentions: FxHashMap<Name, Vec<Name>>,
    /// Those in its implicit definitions, which a program uses without naming them.
    of_implicits: Vec<Name>,
    /// The definitions that synthesis may call unasked.
    offered: Vec<Name>,
}

pub(crate) fn has_annotation(def: &Def, name: &str) -> bool {
    let is_it = |kind: &TypeKind| matches!(kind, TypeKind::Named(path, _) if path.iter().any(|part| &*part.name == name));
    def.modifiers.annotations.iter().any(|annotation| is_it(&annotation.ty.kind))
}

/// Whether `def`, which is in a bundled library, is entered only if its name is reached.
pub(crate) fn is_on_demand(def: &Def) -> bool {
    let is_needed_by_others = def.modifiers.has(Modifier::Implicit)
        || def.modifiers.has(Modifier::Override)
        || (def.body.is_none() && def.modifiers.annotations.is_empty());
    (library::is_rare(def.span) || has_annotation(def, "onDemand")) && !is_needed_by_others
}

fn add_names(node: Node, names: &mut impl Extend<Name>) {
    let implied: &[&str] = match node {
        Node::Term(term) => match &term.kind {
            TermKind::Select(_, name) if let Some(operator) = name.name.strip_suffix('=') => {
                &[&name.name, operator]
            }
            TermKind::Select(_, name) if matches!(&*name.name, "++" | "--") => {
                &[&name.name, "concat", "removedAll"]
            }
            TermKind::Select(_, name) if matches!(&*name.name, "<" | ">") => &[&name.name, "lt", "gt"],
            TermKind::Select(_, name) if &*name.name == "format" => &["padded"],
            TermKind::Name(name) | TermKind::Select(_, name) => &[&name.name],
            TermKind::For { .. } => &["map", "flatMap", "withFilter", "foreach"],
            TermKind::Interpolated(..) => &["padded"],
            TermKind::New(_) => &["ofDim"],
            _ => &[],
        },
        Node::Pattern(pattern) if let PatternKind::Stable(path) = &pattern.kind => {
            return names.extend(path.iter().map(|part| part.name.clone()));
        }
        Node::Item(Item::Import(import)) => {
            return names.extend(import.names.iter().map(|(name, _)| name.name.clone()));
        }
        Node::Type(tree) if matches!(&tree.kind, TypeKind::Named(path, _) if path.iter().any(|part| part.name.starts_with("Order"))) => {
            &["lteq", "gteq"]
        }
        _ => &[],
    };
    names.extend(implied.iter().map(|&name| name.into()));
}

impl Index {
    pub fn of(file: &File) -> Self {
        let mut index = Index::default();
        file.walk(&mut |node| {
            let Node::Item(Item::Def(def)) = node else { return };
            let names = match is_on_demand(def) {
                true => index.mentions.entry(def.name.name.clone()).or_default(),
                false if library::is_rare(def.span) => &mut index.of_implicits,
                false => return,
            };
            node.walk(&mut |inner| add_names(inner, names));
            index.offered.extend(has_annotation(def, "offered").then(|| def.name.name.clone()));
        });
        index
    }
}

/// The names that `files` mention, and those in the definitions that have one of them, and so on.
pub(crate) fn reached<'f>(files: impl Iterator<Item = &'f File>, libraries: Libraries) -> FxHashSet<Name> {
    let mut names: FxHashSet<Name> = IMPLIED.map(Name::from).into_iter().collect();
    files.for_each(|file| file.walk(&mut |node| add_names(node, &mut names)));

    let indices: Vec<&Index> = libraries.files().map(|file| &file.index).collect();
    let offers = has_holes(&names) && libraries.root().is_none();
    let given = indices
        .iter()
        .flat_map(|index| index.of_implicits.iter().chain(index.offered.iter().filter(|_| offers)));
    names.extend(given.cloned());

    let mut pending: Vec<Name> = names.iter().cloned().collect();
    while let Some(name) = pending.pop() {
        let inside = indices.iter().filter_map(|index| index.mentions.get(&name)).flatten();
        pending.extend(inside.filter(|&other| names.insert(other.clone())).cloned());
    }
    names
}

pub(crate) fn has_holes(names: &FxHashSet<Name>) -> bool {
    names.contains("???") || names.contains("choose")
}
