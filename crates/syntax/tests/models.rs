//! The list of what the bundled libraries model is written from their source, and each entry has a testcase.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use margay_parser::ast::{Def, Item, Modifier, ParamList, ScalaVersion, TemplateKind};

const INTRODUCTION: &str = "# Modelled libraries

These members are read, besides the operators and conversions of numbers. Any other makes its function `unsupported`.
[Language](language.md#collections) says which types share the methods of `List`.

This page is written from `crates/typer/library` by `INSTA_UPDATE=always scripts/test`.
";

/// In `scala.members`, these classes stand for real ones. The others are the models' own.
const REAL_CLASSES: [&str; 4] = ["LeftProjection", "MapView", "ValueSet", "VectorBuilder"];

/// The names of the members of each owner.
type Members = BTreeMap<String, BTreeSet<String>>;

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn texts_in(folder: &Path) -> Vec<String> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());

    paths
        .flat_map(
            |path| if path.is_dir() { texts_in(&path) } else { vec![fs::read_to_string(path).unwrap()] },
        )
        .collect()
}

fn is_public(def: &Def) -> bool {
    !def.modifiers.has(Modifier::Private) && !def.modifiers.has(Modifier::Implicit)
}

/// The type of the first parameter, without its arguments.
fn receiver<'t>(lists: &[ParamList], text: &'t str) -> &'t str {
    let span = lists[0].params[0].ty.as_ref().unwrap().span;

    text[span.start as usize..span.end as usize].split('[').next().unwrap()
}

/// `owner` is `None` among the definitions that only the models use.
fn gather(items: &[Item], text: &str, owner: Option<&str>, members: &mut Members) {
    let (mut owner, mut is_internal) = (owner.map(String::from), owner.is_none());

    for item in items {
        match item {
            Item::Package(path, body) => {
                let name = path.iter().map(|part| &*part.name).collect::<Vec<_>>().join(".");
                let inner = (!name.ends_with("members")).then_some(name);

                match body {
                    Some(body) => gather(body, text, inner.as_deref(), members),
                    None => (is_internal, owner) = (inner.is_none(), inner),
                }
            }
            Item::Template(template) => {
                let (name, is_object) = (&*template.name.name, template.kind == TemplateKind::Object);
                let place = owner
                    .as_deref()
                    .filter(|&place| place.ends_with("mutable") || place.ends_with("covcollection"));
                let prefix = place.and_then(|place| place.rsplit('.').next()).map(|last| format!("{last}."));
                let title =
                    format!("{}{}{name}", if is_object { "object " } else { "" }, prefix.unwrap_or_default());

                // An implicit class adds its methods to the type of its parameter.
                let title = if template.modifiers.has(Modifier::Implicit) {
                    receiver(&template.param_lists, text).into()
                } else {
                    title
                };

                if !is_internal || (REAL_CLASSES.contains(&name) && !is_object) {
                    gather(&template.body, text, Some(&title), members);
                }
            }
            Item::Extension(extension) => {
                gather(&extension.members, text, Some(receiver(&extension.param_lists, text)), members);
            }
            Item::Def(def)
                if is_public(def)
                    && let Some(owner) = &owner =>
            {
                members.entry(owner.clone()).or_default().insert(def.name.name.to_string());
            }
            _ => {}
        }
    }
}

fn members_of(texts: &[String], version: ScalaVersion) -> Members {
    let mut members = Members::new();

    for text in texts {
        gather(&margay_parser::parse(0, text, Some(version)).items, text, None, &mut members);
    }

    members
}

fn standard_members() -> Members {
    members_of(&texts_in(&root().join("crates/typer/library/scala")), ScalaVersion::Scala3)
}

fn section(title: &str, members: &Members) -> String {
    let row = |(owner, names): (&String, &BTreeSet<String>)| {
        let names: Vec<String> = names.iter().map(|name| format!("`{}`", name.replace('|', "\\|"))).collect();

        format!("| `{owner}` | {} |\n", names.join(" "))
    };

    format!("\n## {title}\n\n| Of | Members |\n|---|---|\n{}", members.iter().map(row).collect::<String>())
}

#[test]
fn the_page_lists_what_is_modelled() {
    let leon: Vec<String> = margay_syntax::library_files().map(|(_, text)| text.into()).collect();
    let stainless: Vec<String> = margay_syntax::stainless_files().map(|file| file.text.to_string()).collect();
    let page = [
        INTRODUCTION.into(),
        section("Scala and Java", &standard_members()),
        section("Leon", &members_of(&leon, ScalaVersion::Scala2)),
        section("Stainless", &members_of(&stainless, ScalaVersion::Scala3)),
    ];

    let path = root().join("docs/models.md");

    if std::env::var("INSTA_UPDATE").is_ok_and(|value| value == "always") {
        fs::write(&path, page.concat()).unwrap();
    }

    assert_eq!(fs::read_to_string(path).unwrap(), page.concat());
}

#[test]
fn each_model_of_scalas_library_is_named_in_what_the_jvm_checks() {
    let calls = texts_in(&root().join("testcases/models")).concat();
    let words: BTreeSet<&str> =
        calls.split(|letter: char| !letter.is_alphanumeric() && letter != '_').collect();
    let is_named = |name: &str| {
        if name.chars().all(char::is_alphanumeric) { words.contains(name) } else { calls.contains(name) }
    };

    let mut members = standard_members();

    // Scala itself has no bags, a pattern calls `unapply`, and Scala 2 lacks `summon`.
    members.retain(|owner, _| !owner.ends_with("Bag"));

    let unchecked: Vec<&String> = members
        .values()
        .flatten()
        .filter(|name| !is_named(name) && !matches!(name.as_str(), "unapply" | "summon"))
        .collect();

    assert!(members.len() > 40 && unchecked.is_empty(), "{unchecked:?}");
}
