//! The files of a new plugin's crate.

use super::PluginError;

/// The sources of this crate and of those it uses, by path. There are none in a build from a registry,
/// where a plugin can depend on the same release.
pub fn shared_sources() -> &'static [(&'static str, &'static str)] {
    include!(concat!(env!("OUT_DIR"), "/shared_sources.rs"))
}

const TEMPLATES: [(&str, &str); 7] = [
    ("Cargo.toml", include_str!("template/manifest.template")),
    (".gitignore", "/target\n*.snap.new\n"),
    ("src/lib.rs", include_str!("template/lib.template")),
    ("src/exact_division.rs", include_str!("template/rule.template")),
    ("examples/Rectangle.scala", include_str!("template/task.template")),
    ("tests/snapshots.rs", include_str!("template/test.template")),
    ("tests/snapshots/snapshots__Rectangle.snap", include_str!("template/snapshot.template")),
];

/// The paths and texts of a crate called `name`, which expects the shared sources in its folder `sdk`.
pub fn new_plugin(name: &str) -> Result<Vec<(&'static str, String)>, PluginError> {
    let is_plain =
        |letter: char| letter.is_ascii_lowercase() || letter.is_ascii_digit() || "-_".contains(letter);
    if !name.starts_with(|first: char| first.is_ascii_lowercase()) || !name.chars().all(is_plain) {
        return Err(PluginError::BadName(name.into()));
    }

    let dependency = match shared_sources() {
        [] => concat!("\"=", env!("CARGO_PKG_VERSION"), "\""),
        _ => "{ path = \"sdk/crates/plugin\" }",
    };
    let fill = |(path, template): (&'static str, &str)| {
        (path, template.replace("%NAME%", name).replace("%DEPENDENCY%", dependency))
    };
    Ok(TEMPLATES.map(fill).into())
}
