//! Experiments: which rules, attributes and settings a search runs with.

mod names;
mod setup;

use std::path::{Path, PathBuf};

use serde::Deserialize;

pub use setup::{Entry, Setup};

use crate::{Diagnostic, Error, SourceFile};

/// The contents of an experiment file. What is `None` keeps its default.
///
/// ```
/// use margay_engine::{Experiment, Settings};
///
/// let mut experiment = Experiment::default();
/// experiment.rules = Some(vec!["-recursive-calls".into()]);
/// experiment.max_size = Some(7);
///
/// let mut settings = Settings::default();
/// settings.setup = experiment.load()?;
/// assert!(settings.setup.rules().iter().any(|rule| rule.name == "recursive-calls" && !rule.is_on));
/// # Ok::<(), margay_engine::Error>(())
/// ```
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Experiment {
    format: Option<u32>,
    /// The libraries to load. Loading one runs its code.
    pub plugins: Vec<PathBuf>,
    /// Plain names are the whole set. `+name` and `-name` change the set so far, which at first is `all`.
    pub rules: Option<Vec<String>>,
    /// Chosen as the rules are.
    pub attributes: Option<Vec<String>>,
    /// The size of the largest term that is explored.
    pub max_size: Option<u32>,
    /// Whether one term stands for all that have its values on the tests.
    pub observational_equivalence: Option<bool>,
    /// Whether the deadliest test comes first, and a few survivors are validated one by one.
    pub ste_heuristics: Option<bool>,
    /// `balanced`, `uniform` or `terms-first`.
    pub cost_model: Option<String>,
    /// `z3`, `smt-z3` or `smt-cvc5`.
    pub solver: Option<String>,
}

const FORMAT: u32 = 1;
const KEYS: [&str; 9] = [
    "format",
    "plugins",
    "rules",
    "attributes",
    "max-size",
    "observational-equivalence",
    "ste-heuristics",
    "cost-model",
    "solver",
];

#[derive(Deserialize)]
struct Header {
    format: Option<u32>,
}

impl Experiment {
    /// Reads the TOML text of an experiment file. The paths of its plugins start from `folder`.
    pub fn parse(file: &SourceFile, folder: &Path) -> Result<Self, Error> {
        let refusal = |error: toml::de::Error| {
            let place = error.span().unwrap_or_default();
            let message =
                match error.message().strip_prefix("unknown field `").and_then(|rest| rest.split('`').next())
                {
                    Some(key) => names::unknown("key", key, &KEYS),
                    None => error.message().into(),
                };
            Error::Refused(vec![Diagnostic::in_file(file, place, message)])
        };

        // A later format may have keys that this version does not know.
        if let Header { format: Some(format) } = toml::from_str(&file.text).map_err(refusal)?
            && format != FORMAT
        {
            return Err(Error::Experiment(format!(
                "{} has format {format}, but this Margay reads format {FORMAT}",
                file.name
            )));
        }

        let mut experiment: Self = toml::from_str(&file.text).map_err(refusal)?;
        experiment.plugins.iter_mut().for_each(|path| *path = folder.join(&path));
        Ok(experiment)
    }

    /// This experiment, with whatever `changes` sets. The plugins of both are loaded.
    pub fn with(self, changes: Experiment) -> Self {
        Self {
            format: self.format,
            plugins: [self.plugins, changes.plugins].concat(),
            rules: names::in_sequence(self.rules, changes.rules),
            attributes: names::in_sequence(self.attributes, changes.attributes),
            max_size: changes.max_size.or(self.max_size),
            observational_equivalence: changes.observational_equivalence.or(self.observational_equivalence),
            ste_heuristics: changes.ste_heuristics.or(self.ste_heuristics),
            cost_model: changes.cost_model.or(self.cost_model),
            solver: changes.solver.or(self.solver),
        }
    }

    /// Loads the plugins, and checks every name.
    pub fn load(&self) -> Result<Setup, Error> {
        Setup::new(self)
    }
}
