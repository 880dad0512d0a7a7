//! Margay's side of the boundary.

mod load;
mod registry;
mod scaffold;

use std::path::PathBuf;

pub use registry::Registry;
pub use scaffold::{new_plugin, shared_sources};

#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum PluginError {
    #[error("cannot load the plugin {}: {cause}", path.display())]
    Unreadable { path: PathBuf, cause: String },
    #[error(
        "{} was not built for this Margay; run `margay plugin update` in its crate, and build it again\n  \
         the library has: {theirs}\n  Margay has:      {ours}",
        path.display()
    )]
    Stale { path: PathBuf, theirs: String, ours: String },
    #[error(
        "{} is not a Margay plugin; one calls `margay_plugin::export_plugin!()`\n  \
         the library has: no fingerprint\n  Margay has:      {ours}",
        path.display()
    )]
    Foreign { path: PathBuf, ours: String },
    #[error("the {kind} `{name}` is defined twice, by {first} and by {second}")]
    Duplicate { kind: &'static str, name: &'static str, first: &'static str, second: &'static str },
    #[error("`{0}` cannot name a plugin; use lower-case letters, digits and `-`, and start with a letter")]
    BadName(String),
}
