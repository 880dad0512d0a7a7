//! An experiment that is ready to run.

use margay_grammar::Attributes;
use margay_plugin::host::Registry;
use margay_search::{CostModel, Rules};
use margay_solver::{Launcher, SolverKind};
use margay_ste::Tuning;
use serde::Serialize;

use super::{Experiment, names};
use crate::Error;

/// What [`Experiment::load`] gives. The default has every rule and attribute that is linked in.
#[derive(Clone)]
pub struct Setup {
    known: Registry,
    pub(crate) rules: Rules,
    pub(crate) attributes: Attributes,
    pub(crate) tuning: Tuning,
    pub(crate) cost_model: CostModel,
    pub(crate) solver: SolverKind,
    pub(crate) launcher: Launcher,
}

/// A rule or an attribute, as `margay rules` lists it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Entry {
    /// As experiments name it.
    pub name: &'static str,
    /// The package that defines it.
    pub origin: &'static str,
    /// When a rule is tried; `None` for an attribute.
    pub phase: Option<String>,
    /// Whether the experiment uses it.
    pub is_on: bool,
    /// The doc comment in its file.
    pub documentation: String,
}

const COST_MODELS: [(&str, CostModel); 3] = [
    ("balanced", CostModel::Balanced),
    ("uniform", CostModel::Uniform),
    ("terms-first", CostModel::TermsFirst),
];
const SOLVERS: [(&str, SolverKind); 3] =
    [("z3", SolverKind::Z3), ("smt-z3", SolverKind::SmtZ3), ("smt-cvc5", SolverKind::SmtCvc5)];
const SIZES: std::ops::RangeInclusive<u32> = 1..=30;

impl Default for Setup {
    fn default() -> Self {
        let known = Registry::linked();
        Self {
            rules: known.rules.clone(),
            attributes: known.attributes.clone(),
            known,
            tuning: Tuning::default(),
            cost_model: CostModel::default(),
            solver: SolverKind::default(),
            launcher: Launcher::default(),
        }
    }
}

impl Setup {
    pub(super) fn new(experiment: &Experiment) -> Result<Self, Error> {
        let known = Registry::with_plugins(&experiment.plugins)?;

        let rule_names: Vec<_> = known.rules.iter().map(|entry| entry.name).collect();
        let rules = names::chosen("rule", experiment.rules.clone(), &rule_names)?;
        let attribute_names: Vec<_> = known.attributes.iter().map(|entry| entry.name).collect();
        let attributes = names::chosen("attribute", experiment.attributes.clone(), &attribute_names)?;

        let is_turned_off = |name: &str| {
            experiment.attributes.iter().flatten().any(|change| change.strip_prefix('-') == Some(name))
        };
        if let Some(entry) =
            known.attributes.iter().find(|entry| entry.is_essential && is_turned_off(entry.name))
        {
            return Err(Error::Experiment(format!(
                "the attribute `{}` cannot be turned off: it keeps sets of terms finite",
                entry.name
            )));
        }

        let mut tuning = Tuning::default();
        tuning.max_size = experiment.max_size.unwrap_or(tuning.max_size);
        tuning.merges_equivalent = experiment.observational_equivalence.unwrap_or(tuning.merges_equivalent);
        tuning.uses_heuristics = experiment.ste_heuristics.unwrap_or(tuning.uses_heuristics);
        if !SIZES.contains(&tuning.max_size) {
            return Err(Error::Experiment(format!(
                "max-size must be from {} to {}",
                SIZES.start(),
                SIZES.end()
            )));
        }

        let solver = names::one_of("solver", experiment.solver.as_deref(), &SOLVERS)?;
        solver.check_installed().map_err(|error| Error::Solver(error.to_string()))?;

        Ok(Self {
            rules: known.rules.iter().filter(|entry| rules.contains(&entry.name)).collect(),
            attributes: known.attributes.only(|name| attributes.contains(&name)),
            known,
            tuning,
            cost_model: names::one_of("cost model", experiment.cost_model.as_deref(), &COST_MODELS)?,
            solver,
            launcher: solver.into(),
        })
    }

    /// All rules, in the order they are tried.
    pub fn rules(&self) -> Vec<Entry> {
        let entry = |rule: &margay_search::Registration| Entry {
            name: rule.name,
            origin: rule.origin,
            phase: Some(format!("{:?}", rule.phase).to_lowercase()),
            is_on: self.rules.iter().any(|chosen| chosen.name == rule.name),
            documentation: unindented(rule.documentation),
        };
        self.known.rules.iter().map(entry).collect()
    }

    /// All attributes, in the order they apply.
    pub fn attributes(&self) -> Vec<Entry> {
        let entry = |attribute: &margay_grammar::Registration| Entry {
            name: attribute.name,
            origin: attribute.origin,
            phase: None,
            is_on: self.attributes.iter().any(|chosen| chosen.name == attribute.name),
            documentation: unindented(attribute.documentation),
        };
        self.known.attributes.iter().map(entry).collect()
    }
}

fn unindented(comment: &str) -> String {
    comment.lines().map(|line| line.strip_prefix(' ').unwrap_or(line)).collect::<Vec<_>>().join("\n")
}
