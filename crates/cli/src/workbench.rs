//! The commands that show and extend the search: `rules`, `grammar` and `plugin`.

use std::path::Path;

use itertools::Itertools;
use margay_engine::{Entry, Experiment, GrammarReport, Settings, Setup};
use serde_json::json;

use crate::arguments::{ExperimentFlags, Input, PluginCommand};
use crate::files::{self, FileError};
use crate::outcome::{Exit, Refusal, usage};
use crate::{limits, render, restart};

pub fn read_experiment(path: &Path) -> Result<Experiment, Refusal> {
    Ok(Experiment::parse(&files::read(path)?.source, path.parent().unwrap_or(Path::new("")))?)
}

/// The rules and the solver. Plugins are loaded within the limits of `settings`.
pub fn setup(flags: &ExperimentFlags, settings: &Settings) -> Result<Setup, Refusal> {
    let mut changes = Experiment::default();
    changes.plugins = flags.plugin.clone();
    changes.rules = flags.rules.clone();
    changes.attributes = flags.attributes.clone();
    changes.max_size = flags.max_size;
    changes.observational_equivalence = flags.observational_equivalence;
    changes.ste_heuristics = flags.ste_heuristics;
    changes.cost_model = flags.cost_model.clone();
    changes.solver = flags.solver.clone();

    let from_file = flags.config.as_deref().map(read_experiment).transpose()?;
    let experiment = from_file.unwrap_or_default().with(changes);
    if experiment.plugins.is_empty() {
        return Ok(experiment.load()?);
    }
    Ok(limits::within(settings, "the plugins were being loaded", || experiment.load())?)
}

pub fn rules(flags: &ExperimentFlags, json: bool) -> Result<Exit, Refusal> {
    let setup = setup(flags, &Settings::default())?;
    let (rules, attributes) = (setup.rules(), setup.attributes());

    if json {
        render::say_json(&json!({ "schema": 1, "rules": rules, "attributes": attributes }));
    } else {
        let list = |entries: &[Entry]| entries.iter().map(entry_text).join("\n\n");
        render::say(&format!(
            "Rules, in the order they are tried\n\n{}\n\nAttributes, in the order they apply\n\n{}",
            list(&rules),
            list(&attributes)
        ));
    }
    Ok(Exit::Success)
}

fn entry_text(entry: &Entry) -> String {
    let remarks = [entry.phase.as_deref(), Some(entry.origin), (!entry.is_on).then_some("off")];
    let lines =
        entry.documentation.lines().filter(|line| !line.is_empty()).map(|line| format!("\n    {line}"));
    format!("  {} ({}){}", entry.name, remarks.into_iter().flatten().join(", "), lines.format(""))
}

pub fn grammar(input: &Input, functions: &[String], flags: &ExperimentFlags) -> Result<Exit, Refusal> {
    let mut settings = Settings::default();
    settings.functions = functions.to_vec();
    settings.setup = setup(flags, &settings)?;
    let inputs = restart::inputs(input, &mut settings)?;
    settings.tolerates_errors = false;
    let grammars = margay_engine::grammars(files::sources(&inputs), &settings)?;

    if input.json {
        render::say_json(&json!({ "schema": 1, "grammars": grammars }));
    } else if grammars.is_empty() {
        render::note(render::NO_HOLES);
    } else {
        let attributes = settings.setup.attributes().into_iter().filter(|entry| entry.is_on);
        render::say(&format!("Attributes: {}", attributes.map(|entry| entry.name).join(", ")));
        grammars.iter().for_each(|grammar| render::say(&grammar_text(grammar)));
    }
    Ok(Exit::Success)
}

fn grammar_text(grammar: &GrammarReport) -> String {
    let mut text = format!("\n{}\n", grammar.function);
    for (ty, productions) in &grammar.productions {
        text += &format!("\n  <{ty}> ::=\n    {}\n", productions.join("\n    "));
    }

    text += &format!("\n  size {:>20} {:>20}", "terms", "without attributes");
    for (index, (terms, plain)) in grammar.terms.iter().zip(&grammar.terms_without_attributes).enumerate() {
        text += &format!("\n  {:>4} {terms:>20} {plain:>20}", index + 1);
    }
    text
}

const SDK_NOTICE: (&str, &str) = (
    "MARGAY-SDK",
    "A plugin must be built from the same sources as the `margay` that loads it.\n\
     `margay plugin update` replaces this whole folder.\n",
);

pub fn plugin(command: &PluginCommand) -> Result<Exit, Refusal> {
    match command {
        PluginCommand::New { dir } => {
            let name = dir.file_name().unwrap_or_default().to_string_lossy();
            let own = margay_engine::new_plugin(&name).map_err(margay_engine::Error::from)?;
            if dir.exists() && dir.read_dir().map_or(true, |mut entries| entries.next().is_some()) {
                return Err(usage(&format!("{} already exists, and is left as it is", dir.display())));
            }

            files::write_all(dir, own)?;
            write_sdk(dir)?;
            render::note(&format!(
                "Wrote {}. `cargo test` there builds it, and tries its rule.",
                dir.display()
            ));
        }
        PluginCommand::Update { dir } => {
            let sdk = dir.join("sdk");
            if !sdk.join(SDK_NOTICE.0).exists() {
                return Err(usage(&format!("{} was not written by `margay plugin new`", sdk.display())));
            }
            if margay_engine::shared_sources().is_empty() {
                let version = env!("CARGO_PKG_VERSION");
                return Err(usage(&format!(
                    "this Margay is from a registry: write `margay-plugin = \"={version}\"` in Cargo.toml"
                )));
            }

            std::fs::remove_dir_all(&sdk).map_err(|error| FileError::Write(sdk.clone(), error))?;
            write_sdk(dir)?;
            render::note(&format!("Updated {}. Build the plugin again.", sdk.display()));
        }
    }
    Ok(Exit::Success)
}

fn write_sdk(dir: &Path) -> Result<(), FileError> {
    files::write_all(&dir.join("sdk"), [SDK_NOTICE].iter().chain(margay_engine::shared_sources()).copied())
}
