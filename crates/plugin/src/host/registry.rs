//! All rules and attributes of a run: those that are linked in, and those of its plugins.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

use margay_grammar::Attributes;
use margay_search::Rules;

use super::PluginError;
use super::load::load;

#[derive(Clone)]
#[non_exhaustive]
pub struct Registry {
    pub rules: Rules,
    pub attributes: Attributes,
}

impl Registry {
    pub fn linked() -> Self {
        Self { rules: Rules::linked(), attributes: Attributes::linked() }
    }

    pub fn with_plugins(paths: &[PathBuf]) -> Result<Self, PluginError> {
        let Self { mut rules, mut attributes } = Self::linked();

        // An experiment file and a flag may well name the same library.
        let mut seen = HashSet::new();
        for path in paths.iter().filter(|path| path.canonicalize().map_or(true, |file| seen.insert(file))) {
            let (more_rules, more_attributes) = load(path)?;
            rules = rules.iter().chain(more_rules.iter()).collect();
            attributes = attributes.iter().chain(more_attributes.iter()).collect();
        }

        refuse_duplicates("rule", rules.iter().map(|entry| (entry.name, entry.origin)))?;
        refuse_duplicates("attribute", attributes.iter().map(|entry| (entry.name, entry.origin)))?;
        Ok(Self { rules, attributes })
    }
}

fn refuse_duplicates(
    kind: &'static str,
    entries: impl Iterator<Item = (&'static str, &'static str)>,
) -> Result<(), PluginError> {
    let mut origins = HashMap::new();
    for (name, second) in entries {
        if let Some(first) = origins.insert(name, second) {
            return Err(PluginError::Duplicate { kind, name, first, second });
        }
    }
    Ok(())
}
